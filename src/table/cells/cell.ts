/** A cell as a format gives it. Formats that store numbers as numbers need no decimal mark. */
export type Cell = string | number;

/** What a cell can be. `Missing` is 0, so that a cell that was never set is missing. */
export const Kind = {
  Missing: 0,
  /** The same number under either decimal mark: 12. */
  Number: 1,
  /** A number only if the decimal mark is a point: 1.5, 1,234.5. */
  Point: 2,
  /** A number only if it is a comma: 1,5, 1.234,5. */
  Comma: 3,
  /** 1.234, which is 1234 if the decimal mark is a comma. */
  PointOrGroup: 4,
  /** 1,234, which is 1234 if it is a point. */
  CommaOrGroup: 5,
  Infinite: 6,
  Date: 7,
  Word: 8,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

export const NUMBER_KINDS = [Kind.Number, Kind.Point, Kind.Comma, Kind.PointOrGroup, Kind.CommaOrGroup] as const;

export interface ParsedCell {
  readonly kind: Kind;
  /** An ambiguous number is read with its mark as the decimal mark. A date is in days since 1970, if it can be. */
  readonly value: number;
  /** A percent or currency sign. */
  readonly unit?: string;
}

export function isNumberKind(kind: Kind): boolean {
  return kind >= Kind.Number && kind <= Kind.CommaOrGroup;
}

const INVISIBLE = /[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g;
/** ="007" is how exporters keep Excel from dropping zeros. Single quotes come from SQL and Weka. */
const WRAPPED = /^="(.*)"$|^'([^']*)'$/;

/** Fixed-width exports fill a field with NULs. */
function withoutNulPadding(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 0) end--;
  return text.slice(0, end);
}

/** A cell's text without padding or wrapping. */
export function textOf(cell: Cell): string {
  if (typeof cell === "number") return String(cell);
  const text = withoutNulPadding(cell).replace(INVISIBLE, "").trim();
  const wrapped = text[0] === "=" || text[0] === "'" ? WRAPPED.exec(text) : null;
  return wrapped ? (wrapped[1] ?? wrapped[2]).trim() : text;
}

/** What two labels share when they differ only in case, spacing, a last full stop or the form of their letters. */
export function foldLabel(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/\s+/g, " ")
    .replace(/(?<=\p{L})\.$/u, "")
    .toLowerCase();
}

/** The cell for a value of a format that has types. */
export function cellOf(value: unknown): Cell {
  if (typeof value === "string" || typeof value === "number") return value;
  if (value === null || value === undefined) return "";
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Date) return value.toJSON()?.replace("T00:00:00.000Z", "") ?? "";
  return String(value);
}
