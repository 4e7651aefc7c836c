import { ByteCache } from "../../base/byte-cache.ts";
import { cpuBackend } from "../../linalg/cpu-backend.ts";
import { seededRandom } from "../../stats/random.ts";
import { type Column, columnNamed, completeRows, type Table, takeRows } from "../../table/table.ts";
import type { TestContext } from "../definition.ts";
import type { Question } from "../question.ts";
import { basisOf } from "./conditioning.ts";
import { fitMean } from "./mean-fit.ts";

export interface Residuals {
  /** The table's rows that are complete in x, y and Z. */
  rows: Uint32Array;
  x: Float64Array;
  y: Float64Array;
}

/**
 * What is left of x and y after the test's own regression on Z, for a plot. The unit is the standard deviation of
 * the column, on the scale that Z predicts best. With Z empty, or too few rows to fit, the values are as read.
 */
export async function residualsGiven(table: Table, question: Question, seed = 0): Promise<Residuals> {
  const whole = [question.x, question.y, ...question.given.toSorted()].map((name) => columnNamed(table, name));
  const rows = completeRows(whole);
  const [x, y, ...given] = whole.map((column) => takeRows(column, rows));
  if (given.length === 0 || rows.length < given.length + 3) return { rows, x: x.values, y: y.values };

  const cache = new ByteCache(Number.POSITIVE_INFINITY);
  const context: TestContext = {
    options: {},
    backend: cpuBackend,
    random: (...labels) => seededRandom(seed, ...labels),
    cached: (key, compute) => cache.get(JSON.stringify(key), compute),
  };
  const basis = await basisOf(given, context);
  const left = async (column: Column): Promise<Float64Array> =>
    (await fitMean(column, given, basis, context)).residuals.slice();
  return { rows, x: await left(x), y: await left(y) };
}
