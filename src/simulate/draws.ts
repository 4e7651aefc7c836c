import type { Random } from "../stats/random.ts";

/** One value for each row. */
export function byRow(rows: number, value: (row: number) => number): Float64Array {
  const values = new Float64Array(rows);
  for (let row = 0; row < rows; row++) values[row] = value(row);
  return values;
}

export function normals(rows: number, random: Random): Float64Array {
  return byRow(rows, () => random.normal());
}

export function pick<T>(choices: readonly T[], random: Random): T {
  return choices[random.integer(choices.length)];
}

/** The row sums of the columns, scaled so that independent standard columns give a standard one. */
export function scaledSum(columns: readonly Float64Array[], rows: number): Float64Array {
  const scale = Math.sqrt(Math.max(columns.length, 1));
  return byRow(rows, (row) => columns.reduce((sum, values) => sum + values[row], 0) / scale);
}
