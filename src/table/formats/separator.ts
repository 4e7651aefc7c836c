import { commonest, isBlank, isComment, isRule, isWord, type Row, SAMPLE_ROWS } from "../layout/row.ts";
import { splitRows } from "./split-rows.ts";

/** The earlier wins a tie: commas and spaces are the ones that also turn up inside cells. */
const CANDIDATES = ["\t", ";", "|", ",", " "];
/** A separator must give this share of the rows the same width, or the text is one column. */
const LEAST_AGREEMENT = 0.3;
/** Cells may hold other separators, so that counts for less than rows of unequal width. */
const LEFTOVER_WEIGHT = 0.5;
const COLUMN_OF_DECIMAL_COMMAS = /^[^\s,;|]+(\n-?\d+(,\d+)?)+$/;
const LEFTOVER = /[\t;|,]|^\s*[-+]?\d[\d.]* +[-+]?\d[\d.e ]*$/;

/** The share of the text that is in cells which look as if they had still to be split. */
function leftoverShare(rows: readonly Row[], separator: string): number {
  let [leftover, all] = [0, 0];
  for (const { cells } of rows) {
    for (const cell of cells) {
      const text = String(cell);
      all += text.length;
      if (LEFTOVER.test(text.replaceAll(separator, "")) && isWord(text)) leftover += text.length;
    }
  }
  return leftover / all;
}

function scoreOf(sample: string, separator: string): number {
  const all = [...splitRows([sample], separator)].filter((row) => !isBlank(row) && !isRule(row));
  const uncommented = all.filter((row) => !isComment(row));
  const rows = (uncommented.length > 0 ? uncommented : all).slice(0, SAMPLE_ROWS);
  const width = commonest(rows.map(({ cells }) => cells.length).filter((length) => length > 1));
  const agreeing = rows.filter(({ cells, badQuotes }) => cells.length === width && !badQuotes);
  const agreement = agreeing.length / rows.length;
  if (!(agreement >= LEAST_AGREEMENT)) return -Infinity;
  // Titles and notes are prose, in which any width can be found; a table has rows that are not.
  const isProse = separator === " " && agreeing.every(({ cells }) => cells.every(isWord));
  return (isProse ? agreement / 2 : agreement) - LEFTOVER_WEIGHT * leftoverShare(agreeing, separator);
}

/** The separator that cuts the start of a text into rows of one width, with the least left to cut. */
export function detectSeparator(sample: string): string {
  if (COLUMN_OF_DECIMAL_COMMAS.test(sample)) return ";";
  const scores = CANDIDATES.map((separator) => scoreOf(sample, separator));
  const best = Math.max(...scores);
  return best === -Infinity ? "," : CANDIDATES[scores.indexOf(best)];
}
