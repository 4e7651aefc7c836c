import { cholesky, solveCholesky } from "../linalg/cholesky.ts";
import { add, addRidge, dot, scaleRows, trace } from "../linalg/elementwise.ts";
import { block, type Matrix } from "../linalg/matrix.ts";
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

interface RidgeSolution {
  readonly extraCoefficients: Matrix;
  /** The parameters that the fit used, beside the mean, and the extra features' share of them. */
  readonly degrees: number;
  readonly extraDegrees: number;
  /** The residual sum of squares, over all targets. */
  readonly error: number;
}

/** Extra features are few and made for the target, so they are penalised this much less. */
const EXTRA_DISCOUNT = 10;
/** Their Schur complement is a difference of cross products, and needs more room for rounding. */
const SMALLEST_EXTRA_RIDGE = 10 * SMALLEST_RIDGE;
/** Neighbouring ridges on the search grid differ by this factor. */
const RIDGE_STEP = 8;
/** The search starts at this step above the smallest ridge. At the last, next to nothing is fitted. */
const [FIRST_STEP, LAST_STEP] = [3, 7];
/** A ridge this far below the best in log evidence has no weight, nor have those beyond it. */
const NEGLIGIBLE_EVIDENCE = 8;

/** Solves for the extra features through their Schur complement, so that the basis is never factorised again. */
export function solveRidge({ rows, values, loadings, scatter, extras }: Moments, ridge: number): RidgeSolution {
  const targets = scatter.cols - extras;
  const lessFit = (weight: (value: number) => number): Matrix =>
    add(
      scatter,
      crossProduct(
        scaleRows(
          loadings,
          values.map((value) => Math.sqrt(weight(value))),
        ),
      ),
      -1,
    );
  // WᵀRW and WᵀR²W, where R makes residuals on the basis alone.
  const once = lessFit((value) => 1 / (value + ridge));
  const twice = lessFit((value) => (value + 2 * ridge) / (value + ridge) ** 2);

  const penalty = ridge / EXTRA_DISCOUNT + SMALLEST_EXTRA_RIDGE * rows;
  const factor = cholesky(addRidge(block(once, 0, 0, extras, extras), penalty));
  const extraCoefficients = solveCholesky(factor, block(once, 0, extras, extras, targets));
  const extraScatter = block(twice, 0, 0, extras, extras);
  const extraDegrees = trace(solveCholesky(factor, extraScatter));
  const slopes = add(crossProduct(extraScatter, extraCoefficients), block(twice, 0, extras, extras, targets), -2);
  const error = trace(block(twice, extras, extras, targets, targets)) + dot(slopes.data, extraCoefficients.data);
  const degrees = values.reduce((sum, value) => sum + value / (value + ridge), extraDegrees);
  return { extraCoefficients, degrees, extraDegrees, error: Math.max(error, 0) };
}

/**
 * The ridge that generalised cross-validation favours. It averages over a grid by each ridge's evidence, in place
 * of taking the best, so that rounding cannot make it jump.
 */
export function crossValidatedRidge(moments: Moments): number {
  const { rows, scatter, extras } = moments;
  const targets = scatter.cols - extras;
  const rounding = SMALLEST_RIDGE * trace(block(scatter, extras, extras, targets, targets)) + Number.MIN_VALUE;
  const ridgeAt = (step: number): number => SMALLEST_RIDGE * rows * RIDGE_STEP ** step;
  const steps: number[] = [];
  const evidence: number[] = [];
  /** Records the step's evidence, and says whether it is worth going further that way. */
  function visit(step: number): boolean {
    const { degrees, error } = solveRidge(moments, ridgeAt(step));
    // Near interpolation the criterion is noise.
    if (degrees > rows / 2 && step < LAST_STEP) return step >= FIRST_STEP;
    const found = (-rows / 2) * (Math.log(error + rounding) - 2 * Math.log(Math.max(rows - 1 - degrees, 1)));
    steps.push(step);
    evidence.push(found);
    return found > Math.max(...evidence) - NEGLIGIBLE_EVIDENCE;
  }
  let [down, up] = [FIRST_STEP - 1, FIRST_STEP];
  while (up <= LAST_STEP && visit(up)) up++;
  while (down >= 0 && visit(down)) down--;
  return ridgeAt(softmax(evidence).reduce((sum, weight, k) => sum + weight * steps[k], 0));
}
