import { add } from "../linalg/elementwise.ts";
import { asColumn, type Matrix, selectRows, zeros } from "../linalg/matrix.ts";
import { crossProduct, multiply } from "../linalg/products.ts";
import { rowwise, type Tall, takeTallRows } from "../linalg/tall.ts";
import { permutation, type Random } from "../stats/random.ts";
import { sortedOrder } from "../stats/ranks.ts";
import { type Design, degreesOf, firstRidges, nextRidges, type Solution, solve } from "./regression.ts";
import { type Surface, sliceAt } from "./surface.ts";

const FOLDS = 5;
const NEWTON_STEPS = 8;

/** The rows of each fold. */
export type Folds = readonly Uint32Array[];

/** Deals the rows at random, so that every fold has its share of each value. */
export function foldsOf(values: Float64Array, random: Random): Folds {
  const shuffled = permutation(values.length, random);
  const order = sortedOrder(Float64Array.from(shuffled, (row) => values[row])).map((place) => shuffled[place]);
  return Array.from({ length: FOLDS }, (_, fold) => order.filter((_, place) => place % FOLDS === fold));
}

/** Fits a target once without each fold, with ridges that were tuned on all the rows. */
function refitter(
  features: Tall,
  gram: Matrix,
  folds: Folds,
): (target: Float64Array, ridges: Float64Array) => Matrix[] {
  const parts = folds.map((fold) => takeTallRows(features, fold));
  const grams = parts.map((part) => add(gram, crossProduct(part), -1));
  return (target, ridges) => {
    const moments = parts.map((part, k) => crossProduct(part, selectRows(asColumn(target), folds[k])));
    const total = moments.reduce((sum, part) => add(sum, part));
    return grams.map((rest, k) => solve(rest, add(total, moments[k], -1), ridges).coefficients);
  };
}

function predictor(features: Tall, folds: Folds): (coefficients: readonly Matrix[]) => Float64Array {
  const parts = folds.map((fold) => takeTallRows(features, fold));
  return (coefficients) => {
    const predictions = new Float64Array(features.rows);
    for (const [k, fold] of folds.entries()) {
      const { data } = multiply(parts[k], coefficients[k]);
      for (let i = 0; i < fold.length; i++) predictions[fold[i]] = data[i];
    }
    return predictions;
  };
}

/** Each row's prediction from the other folds. */
export function heldOut(design: Design, folds: Folds, target: Float64Array, { ridges }: Solution): Float64Array {
  return predictor(design.features, folds)(refitter(design.features, design.gram, folds)(target, ridges));
}

/** Each row's prediction from the other folds: as it stands, or had the lever's features been `f`. */
type HeldOutSurface = (f?: Float64Array) => Float64Array;

export function surfaceFitter(
  surface: Surface,
  folds: Folds,
): (target: Float64Array, tuned: Solution) => HeldOutSurface {
  const refit = refitter(surface.features, surface.gram, folds);
  const [asSeen, asSet] = [predictor(surface.features, folds), predictor(surface.covariates, folds)];
  return (target, { ridges }) => {
    const fits = refit(target, ridges);
    return (f) => (f ? asSet(fits.map((coefficients) => sliceAt(surface, coefficients, f))) : asSeen(fits));
  };
}

const expit = (logit: number): number => 1 / (1 + Math.exp(-logit));
/** Keeps Newton's steps short where a level is nearly certain. */
const LEAST_CURVATURE = 1e-3;

/** Each row's chance of a 1, by ridge logistic regression. Each fold is left out by one Newton step from the full fit. */
export function heldOutChances(design: Design, folds: Folds, target: Float64Array): Float64Array {
  let ridges = firstRidges(design);
  let coefficients = zeros(design.features.cols, 1);
  for (let step = 0; ; step++) {
    const logits = multiply(design.features, coefficients).data;
    const roots = logits.map((logit) => Math.sqrt(Math.max(expit(logit) * expit(-logit), LEAST_CURVATURE)));
    const working = logits.map((logit, i) => roots[i] * logit + (target[i] - expit(logit)) / roots[i]);
    const weighted = rowwise(asColumn(roots), design.features);
    const gram = crossProduct(weighted);
    if (step === NEWTON_STEPS)
      return predictor(design.features, folds)(refitter(weighted, gram, folds)(working, ridges)).map(expit);
    const solution = solve(gram, crossProduct(weighted, asColumn(working)), ridges);
    coefficients = solution.coefficients;
    ridges = nextRidges(design, solution, degreesOf(solution), 1);
  }
}
