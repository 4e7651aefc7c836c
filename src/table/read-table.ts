import Papa from "papaparse";
import { InputError } from "../base/errors.ts";
import { checkReadOptions, type ReadOptions } from "./read-options.ts";
import type { Column, Table } from "./table.ts";

function columnOf(name: string, cells: string[]): Column {
  const isMissing = (cell: string): boolean => ["", "NA", "*"].includes(cell);
  if (cells.every((cell) => isMissing(cell) || Number.isFinite(Number(cell)))) {
    return { name, type: "continuous", values: Float64Array.from(cells, (cell) => (isMissing(cell) ? NaN : +cell)) };
  }
  const levels = [...new Set(cells)].filter((cell) => !isMissing(cell)).sort();
  const values = Float64Array.from(cells, (cell) => (isMissing(cell) ? NaN : levels.indexOf(cell)));
  return { name, type: "categorical", values, levels };
}

/** Reads a table from a file's bytes. `onProgress` is given the share that is done, from 0 to 1. */
export async function readTable(
  bytes: Uint8Array,
  options: ReadOptions & { onProgress?: (fraction: number) => void } = {},
): Promise<Table> {
  const checked = checkReadOptions(options);
  const text = new TextDecoder().decode(bytes);
  const [names, ...rows] = Papa.parse<string[]>(text, { delimiter: checked.separator, skipEmptyLines: true }).data;
  if (!names) throw new InputError("The file is empty.");
  const columns = names.map((name, index) =>
    columnOf(
      name,
      rows.map((row) => row[index] ?? ""),
    ),
  );
  options.onProgress?.(1);
  return { rows: rows.length, columns, warnings: [] };
}
