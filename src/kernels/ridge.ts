import type { Backend } from "../linalg/backend.ts";
import { add, scale, scaleRows } from "../linalg/elementwise.ts";
import { block, column, columnRange, identity, type Matrix, setBlock, zeros } from "../linalg/matrix.ts";
import { crossProduct, multiply, outerProduct } from "../linalg/products.ts";
import { beside, product, type Tall } from "../linalg/tall.ts";
import { type RidgeBasis, SMALLEST_RIDGE } from "./ridge-basis.ts";
import { crossValidatedRidge, type Moments, solveRidge } from "./ridge-path.ts";

interface RidgeOptions {
  /** Features for these targets alone, beside those of the basis. */
  extra?: readonly Tall[];
  /** A factor on the cross-validated ridge. Below 1 it trades variance for less bias. */
  undersmoothing?: number;
  /** A limit on the cross-validated ridge, before that factor. */
  largestRidge?: number;
}

export interface RidgeFit {
  /** The targets less their fitted values. */
  readonly residuals: Tall;
  /** What is added to the features' cross product, not scaled by the rows. */
  readonly ridge: number;
  /** The effective number of parameters, beside the mean. */
  readonly degrees: number;
  /** n tr R⁴ / (tr R²)², where R makes the residuals: how much their products understate the variance of their sum. */
  readonly inflation: number;
  /** What the weakest third of the basis could explain of each target, and its size. More than noise means too few features. */
  readonly weakest: { explained: Float64Array; count: number };
  /** The fitted values at any points, from their features and extra features. */
  predict(features: Tall, extra?: readonly Tall[]): Tall;
}

function stack(...parts: Matrix[]): Matrix {
  const stacked = zeros(
    parts.reduce((sum, part) => sum + part.rows, 0),
    parts[0].cols,
  );
  let top = 0;
  for (const part of parts) {
    setBlock(stacked, top, 0, part);
    top += part.rows;
  }
  return stacked;
}

function inflationOf({ rows, values }: Moments, ridge: number, extraDegrees: number): number {
  const traceOfPower = (power: number): number =>
    values.reduce((sum, value) => sum - 1 + (ridge / (value + ridge)) ** power, rows - 1 - extraDegrees);
  return (rows * Math.max(traceOfPower(4), 1)) / Math.max(traceOfPower(2), 1) ** 2;
}

function weakestOf(loadings: Matrix, values: Float64Array): RidgeFit["weakest"] {
  const first = Math.floor((2 * values.length) / 3);
  const explained = new Float64Array(loadings.cols).map((_, j) =>
    column(loadings, j).reduce((sum, loading, k) => (k < first ? sum : sum + loading ** 2 / values[k]), 0),
  );
  return { explained, count: values.length - first };
}

/** Regresses each target on the basis, the extra features and a constant, with one cross-validated ridge. */
export async function fitRidge(
  basis: RidgeBasis,
  targets: Tall,
  backend: Backend,
  { extra = [], undersmoothing = 1, largestRidge = Number.POSITIVE_INFINITY }: RidgeOptions = {},
): Promise<RidgeFit> {
  const { source, directions, means, values, vectors, ones } = basis;
  const { rows } = source;
  const own = beside(...extra, targets, ones);
  const width = own.cols - 1;
  const extras = width - targets.cols;
  const [across, within] = await Promise.all([backend.crossProduct(source, own), backend.crossProduct(own, own)]);
  const sums = block(within, 0, width, width, 1);
  const moments: Moments = {
    rows,
    values,
    extras,
    loadings: add(crossProduct(directions, columnRange(across, 0, width)), outerProduct(means, sums), -1),
    scatter: add(block(within, 0, 0, width, width), outerProduct(sums), -1 / rows),
  };

  const ridge = Math.max(undersmoothing * Math.min(crossValidatedRidge(moments), largestRidge), SMALLEST_RIDGE * rows);
  const { extraCoefficients, degrees, extraDegrees } = solveRidge(moments, ridge);
  // W · rest is what the extra features leave of the targets, for the basis to fit.
  const rest = stack(scale(extraCoefficients, -1), identity(targets.cols));
  const damping = values.map((value) => 1 / (value + ridge));
  const loadings = multiply(moments.loadings, rest);
  const coefficients = scaleRows(loadings, damping);
  const intercepts = add(scale(crossProduct(sums, rest), 1 / rows), crossProduct(means, coefficients), -1);
  const subtracting = stack(scale(multiply(directions, coefficients), -1), rest, scale(intercepts, -1));
  return {
    residuals: product(beside(source, own), subtracting),
    ridge,
    degrees,
    inflation: inflationOf(moments, ridge, extraDegrees),
    weakest: weakestOf(loadings, values),
    predict(features, extraFeatures = []) {
      const constant = { rows: features.rows, cols: 1, data: new Float64Array(features.rows).fill(1) };
      const all = stack(multiply(vectors, coefficients), extraCoefficients, intercepts);
      return product(beside(features, ...extraFeatures, constant), all);
    },
  };
}
