import { type Cell, foldLabel, isNumberKind, Kind, type ParsedCell, textOf } from "../cells/cell.ts";
import { MISSING, parseCell, WORD } from "../cells/parse-cell.ts";
import { columnOptionsOf } from "../column-options.ts";
import { LIMITS } from "../limits.ts";
import type { ColumnOptions, ReadOptions } from "../read-options.ts";
import type { Stray } from "../reading.ts";

const FIRST_CELLS = 8;
export const EXAMPLES_KEPT = 20;
const FIRST_CAPACITY = 64;
const KIND_COUNT = Object.keys(Kind).length;

/** One distinct spelling in a column. */
export interface Spelling {
  readonly text: string;
  readonly parsed: ParsedCell;
  /** Its place among the spellings, from 1. */
  readonly code: number;
  count: number;
}

function grown<T extends Uint8Array | Uint16Array | Float64Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}

/**
 * Gathers a column in one pass, before its type is known. It keeps each cell as a number, and as a label too until
 * there are too many labels for that to be of use, so the memory needed does not depend on the length of the text.
 */
export class ColumnCells {
  readonly name: string;
  readonly options: ColumnOptions;
  kinds = new Uint8Array(FIRST_CAPACITY);
  values = new Float64Array(FIRST_CAPACITY);
  /** Each cell's spelling, or 0 for a cell never set. Undefined once there are too many spellings. */
  codes: Uint16Array | undefined = new Uint16Array(FIRST_CAPACITY);
  readonly spellings = new Map<Cell, Spelling>();
  /** By kind: how many cells there are, and the first few. */
  readonly counts: number[] = new Array(KIND_COUNT).fill(0);
  readonly examples: Stray[][] = Array.from({ length: KIND_COUNT }, () => []);
  /** How many cells carry each sign of currency or percent. */
  readonly units = new Map<string, number>();
  readonly firstCells: string[] = [];
  readonly missingNumbers: ReadonlySet<number>;
  readonly #missingWords: ReadonlySet<string>;

  constructor(name: string, options: ReadOptions) {
    this.name = name;
    this.options = columnOptionsOf(options, name);
    const codes = [...(options.missing ?? []), ...(this.options.missing ?? [])];
    this.#missingWords = new Set(codes.map((code) => foldLabel(textOf(code))));
    const numbers = codes.map(parseCell).filter(({ kind }) => isNumberKind(kind));
    this.missingNumbers = new Set(numbers.map(({ value }) => value));
  }

  count(...kinds: Kind[]): number {
    return kinds.reduce((sum: number, kind) => sum + this.counts[kind], 0);
  }

  /** `row` counts from 0. */
  set(row: number, cell: Cell, line?: number): void {
    if (row >= this.kinds.length) this.reserve(2 * row);
    const { kind, value, unit } = this.codes ? this.#spell(this.codes, row, cell) : this.#parse(cell);
    this.kinds[row] = kind;
    this.values[row] = value;
    if (unit) this.units.set(unit, (this.units.get(unit) ?? 0) + 1);
    if (this.counts[kind]++ < EXAMPLES_KEPT) this.examples[kind].push({ text: textOf(cell), row: row + 1, line });
    if (row < FIRST_CELLS) this.firstCells[row] = textOf(cell);
  }

  reserve(rows: number): void {
    if (rows <= this.kinds.length) return;
    this.kinds = grown(this.kinds, new Uint8Array(rows));
    this.values = grown(this.values, new Float64Array(rows));
    this.codes &&= grown(this.codes, new Uint16Array(rows));
  }

  /** Frees the cells once the column is built, so that a table is never held twice. */
  release(): void {
    this.kinds = new Uint8Array();
    this.values = new Float64Array();
    this.codes = undefined;
  }

  #spell(codes: Uint16Array, row: number, cell: Cell): ParsedCell {
    let spelling = this.spellings.get(cell);
    if (!spelling) {
      spelling = { text: textOf(cell), parsed: this.#parse(cell), code: this.spellings.size + 1, count: 0 };
      this.spellings.set(cell, spelling);
      if (this.spellings.size > LIMITS.levels) this.codes = undefined;
    }
    spelling.count++;
    codes[row] = spelling.code;
    return spelling.parsed;
  }

  #parse(cell: Cell): ParsedCell {
    const parsed = parseCell(cell);
    // Naming NA as a level keeps it, for Namibia's sake.
    if (parsed === MISSING) return this.options.levels?.includes(textOf(cell)) ? WORD : MISSING;
    if (this.#missingWords.size === 0) return parsed;
    const isPlain = parsed.kind === Kind.Number || parsed.kind === Kind.Point || parsed.kind === Kind.Comma;
    const isCode = isPlain ? this.missingNumbers.has(parsed.value) : this.#missingWords.has(foldLabel(textOf(cell)));
    return isCode ? MISSING : parsed;
  }
}
