import { cholesky, solveCholesky } from "../linalg/cholesky.ts";
import { add, addRidge, dot, scaleRows, trace } from "../linalg/elementwise.ts";
import { block, columnRange, type Matrix } from "../linalg/matrix.ts";
import { crossProduct } from "../linalg/products.ts";
import { softmax } from "../stats/combine.ts";
import { SMALLEST_RIDGE } from "./ridge-basis.ts";

/** All that a ridge regression needs to know of the rows. W is the centred extra features, then the targets. */
export interface Moments {
  readonly rows: number;
  /** The squared lengths of the basis's directions. */
  readonly values: Float64Array;
  /** Each direction's inner product with W. */
  readonly loadings: Matrix;
  /** WᵀW. */
  readonly scatter: Matrix;
  /** How many of W's columns are extra features. */
  readonly extras: number;
}

export interface RidgeSolution {
  readonly extraCoefficients: Matrix;
  /** The parameters that the fit used, beside the mean, and the extra features' share of them. */
  readonly degrees: number;
  readonly extraDegrees: number;
  /** The residual sum of squares of each target. */
  readonly errors: Float64Array;
}

/** Extra features are few and made for the target, so they are penalised this much less. */
const EXTRA_DISCOUNT = 10;
/** Neighbouring ridges on the search grid differ by this factor. */
const RIDGE_STEP = 8;

/** Solves for the extra features through their Schur complement, so that the basis is never factorised again. */
export function solveRidge({ rows, values, loadings, scatter, extras }: Moments, ridge: number): RidgeSolution {
  const targets = scatter.cols - extras;
  const shrunk = values.map((value) => value / (value + ridge));
  const lessFit = (weights: Float64Array): Matrix =>
    add(scatter, crossProduct(scaleRows(loadings, weights.map(Math.sqrt))), -1);
  // WᵀRW and WᵀR²W, where R makes residuals on the basis alone.
  const once = lessFit(values.map((value) => 1 / (value + ridge)));
  const twice = lessFit(values.map((value, k) => (2 - shrunk[k]) / (value + ridge)));

  const penalty = ridge / EXTRA_DISCOUNT + 10 * SMALLEST_RIDGE * rows;
  const factor = cholesky(addRidge(block(once, 0, 0, extras, extras), penalty));
  const extraCoefficients = solveCholesky(factor, block(once, 0, extras, extras, targets));
  const extraScatter = block(twice, 0, 0, extras, extras);
  const extraDegrees = trace(solveCholesky(factor, extraScatter));
  const slopes = add(crossProduct(extraScatter, extraCoefficients), block(twice, 0, extras, extras, targets), -2);
  const errors = new Float64Array(targets).map((_, j) => {
    const change = dot(columnRange(slopes, j, j + 1).data, columnRange(extraCoefficients, j, j + 1).data);
    return Math.max(twice.data[(extras + j) * (twice.rows + 1)] + change, 0);
  });
  return { extraCoefficients, degrees: shrunk.reduce((sum, share) => sum + share, extraDegrees), extraDegrees, errors };
}

/**
 * The ridge that generalised cross-validation favours. It averages over the grid by each ridge's evidence, in place
 * of taking the best, so that rounding cannot make it jump.
 */
export function crossValidatedRidge(moments: Moments): number {
  const { rows, scatter, extras } = moments;
  const targets = scatter.cols - extras;
  const rounding = SMALLEST_RIDGE * trace(block(scatter, extras, extras, targets, targets)) + Number.MIN_VALUE;
  const logRidges: number[] = [];
  const evidence: number[] = [];
  for (let ridge = SMALLEST_RIDGE * rows * RIDGE_STEP ** 7; ridge > (SMALLEST_RIDGE * rows) / 2; ridge /= RIDGE_STEP) {
    const { degrees, errors } = solveRidge(moments, ridge);
    // Near interpolation the criterion is noise.
    if (evidence.length > 0 && degrees > rows / 2) break;
    const error = errors.reduce((sum, part) => sum + part, rounding);
    logRidges.push(Math.log(ridge));
    evidence.push((-rows / 2) * Math.log(error / (rows - 1 - degrees) ** 2));
  }
  return Math.exp(softmax(evidence).reduce((sum, weight, k) => sum + weight * logRidges[k], 0));
}
