import { countOf } from "../base/text.ts";
import { columnNamed, completeRows, type Table } from "./table.ts";

/** What a user should know before a run on these columns. The warnings of reading are in `table.warnings`. */
export function tableWarnings(table: Table, columnNames: readonly string[]): string[] {
  if (columnNames.length === 0) return [];
  const complete = completeRows(columnNames.map((name) => columnNamed(table, name))).length;
  return complete < 50 ? [`The table has only ${countOf(complete, "complete row")}.`] : [];
}
