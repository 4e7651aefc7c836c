import { listOf } from "../base/text.ts";
import type { Stray } from "./reading.ts";

const LONGEST_QUOTE = 40;
const ITEMS_IN_MESSAGE = 5;

/** A cell for a message: short, on one line, and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  const short = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, " ")}"`;
}

/** "a, b, c, d, e and 7 more". */
export function someOf(items: readonly string[], total = items.length): string {
  const shown = items.slice(0, ITEMS_IN_MESSAGE);
  return listOf(total > shown.length ? [...shown, `${(total - shown.length).toLocaleString("en")} more`] : shown);
}

/** `"n.d." in row 16 (line 17)`. */
export function strayAt({ text, row, line }: Stray): string {
  return `${quoted(text)} in row ${row}${line === undefined || line === row ? "" : ` (line ${line})`}`;
}

/** "line 4", "lines 4, 9 and 12". */
export function linesOf(lines: readonly number[]): string {
  return `${lines.length === 1 ? "line" : "lines"} ${someOf(lines.slice(0, ITEMS_IN_MESSAGE).map(String), lines.length)}`;
}
