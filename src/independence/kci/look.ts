import type { Backend } from "../../linalg/backend.ts";
import { dot, squaredNorm, trace } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { crossProduct } from "../../linalg/products.ts";
import { rowwise } from "../../linalg/tall.ts";
import type { Cumulants } from "../../stats/distributions.ts";

/**
 * When two rare events happen never to coincide, the rows' own covariance misses the very rows that carry the
 * variance. Adding this many such rows holds the level for a Poisson count of any mean, and costs little otherwise.
 */
const UNSEEN_ROWS = 3;

/** The squared length of a row, averaged with itself as the weight: that of the rows that carry the variance. */
export function heavyRow({ rows, data }: Matrix): number {
  let [squares, total] = [0, 0];
  for (let i = 0; i < rows; i++) {
    let length = 0;
    for (let at = i; at < data.length; at += rows) length += data[at] * data[at];
    squares += length * length;
    total += length;
  }
  return squares / total;
}

/**
 * Tests whether the rows' Kronecker products of two or more factors have mean zero. The statistic is the squared
 * length of their sum, to be judged against their own covariance.
 */
export async function look(
  [first, ...others]: readonly Matrix[],
  inflation: number,
  backend: Backend,
): Promise<{ statistic: number; cumulants: Cumulants }> {
  const rest = others.slice(1).reduce(rowwise, others[0]);
  const products = rowwise(first, rest);
  const [sums, covariance] = await Promise.all([
    backend.crossProduct(first, rest),
    backend.crossProduct(products, products),
  ]);
  const unseen = UNSEEN_ROWS * others.reduce((size, factor) => size * heavyRow(factor), heavyRow(first));
  const spread = trace(covariance);
  const cubes = dot(crossProduct(covariance).data, covariance.data);
  const scale = (inflation * (1 + unseen / spread)) / first.rows;
  return {
    statistic: squaredNorm(sums) / first.rows,
    cumulants: [scale * spread, 2 * scale ** 2 * squaredNorm(covariance), 8 * scale ** 3 * cubes],
  };
}
