import { column, type Matrix, zeros } from "../linalg/matrix.ts";
import { ranks } from "../stats/ranks.ts";

/**
 * Legendre polynomials of the values' ranks, of degree 1 to `count`. Without ties they are uncorrelated with
 * variance 1. They are bounded, so no outlier can dominate a sum of them.
 */
export function rankFeatures(values: Float64Array, count: number): Matrix {
  const rows = values.length;
  const position = ranks(values);
  const features = zeros(rows, count);
  let [before, last] = [new Float64Array(rows), new Float64Array(rows).fill(1)];
  for (let i = 0; i < rows; i++) position[i] = (2 * position[i] - 1) / rows - 1;
  for (let degree = 1; degree <= count; degree++) {
    const out = column(features, degree - 1);
    const [rise, fall, norm] = [2 - 1 / degree, 1 - 1 / degree, Math.sqrt(2 * degree + 1)];
    for (let i = 0; i < rows; i++) {
      before[i] = rise * position[i] * last[i] - fall * before[i];
      out[i] = norm * before[i];
    }
    [before, last] = [last, before];
  }
  return features;
}
