// Ridge regression with a ridge for each block of features. That is kernel ridge regression with a sum of kernels,
// whose weights maximise the evidence (MacKay 1992).
import { cholesky, invertLower, solveCholesky } from "../linalg/cholesky.ts";
import { dot, rowSquaredNorms } from "../linalg/elementwise.ts";
import { asColumn, type Matrix, transpose } from "../linalg/matrix.ts";
import { crossProduct, multiply } from "../linalg/products.ts";
import { beside, type Tall } from "../linalg/tall.ts";
import type { Quantity } from "./quantity.ts";

/** Features that share a ridge. A free block has next to none, and a kept one is never shrunk to nothing. */
export interface Block {
  readonly features: Tall;
  readonly ridge: "free" | "kept" | "tuned";
}

export interface Design {
  readonly blocks: readonly Block[];
  readonly features: Tall;
  readonly gram: Matrix;
}

export interface Solution {
  readonly coefficients: Matrix;
  /** One for each feature. */
  readonly ridges: Float64Array;
  /** The Cholesky factor of the Gram matrix with its ridges. */
  readonly factor: Matrix;
}

export interface Fit extends Solution {
  /** Enlarged to the size that they would have on new rows. */
  readonly residuals: Float64Array;
  readonly noiseVariance: number;
}

/** Ridges for each row. The least only keeps collinear features solvable. */
const RIDGES = { free: 1e-8, least: 1e-6, first: 0.01, mostKept: 0.05, most: 1e4 };
const TUNING_STEPS = 8;

export function designOf(blocks: readonly Block[]): Design {
  const features = beside(...blocks.map((block) => block.features));
  return { blocks, features, gram: crossProduct(features) };
}

export function firstRidges({ blocks, features }: Design): Float64Array {
  const each = blocks.flatMap((block) =>
    Array(block.features.cols).fill(RIDGES[block.ridge === "free" ? "free" : "first"]),
  );
  return Float64Array.from(each, (ridge) => ridge * features.rows);
}

export function solve(gram: Matrix, moments: Matrix, ridges: Float64Array): Solution {
  const data = gram.data.slice();
  for (const [j, ridge] of ridges.entries()) data[j * (gram.rows + 1)] += ridge;
  const factor = cholesky({ ...gram, data });
  return { coefficients: solveCholesky(factor, moments), ridges, factor };
}

/** The share of each coefficient that the data decide. They add up to the degrees of freedom. */
export function degreesOf({ factor, ridges }: Solution): Float64Array {
  return rowSquaredNorms(transpose(invertLower(factor))).map((variance, j) => Math.max(0, 1 - ridges[j] * variance));
}

/** One step towards the ridges of greatest evidence. */
export function nextRidges(design: Design, solution: Solution, degrees: Float64Array, noise: number): Float64Array {
  const { rows } = design.features;
  const ridges = solution.ridges.slice();
  let end = 0;
  for (const { features, ridge } of design.blocks) {
    const start = end;
    end += features.cols;
    if (ridge === "free") continue;
    const part = solution.coefficients.data.subarray(start, end);
    const used = degrees.subarray(start, end).reduce((sum, share) => sum + share);
    const best = (noise * used) / dot(part, part) || Number.POSITIVE_INFINITY;
    const most = ridge === "kept" ? RIDGES.mostKept : RIDGES.most;
    ridges.fill(Math.min(Math.max(best, RIDGES.least * rows), most * rows), start, end);
  }
  return ridges;
}

export function fitTo(design: Design, target: Float64Array): Fit {
  const { features, gram } = design;
  const moments = crossProduct(features, asColumn(target));
  const total = dot(target, target);
  let ridges = firstRidges(design);
  for (let step = 0; ; step++) {
    const solution = solve(gram, moments, ridges);
    const beta = solution.coefficients;
    const degrees = degreesOf(solution);
    const rowsLeft = Math.max(
      1,
      degrees.reduce((left, share) => left - share, features.rows),
    );
    const error = total - 2 * dot(beta.data, moments.data) + dot(beta.data, multiply(gram, beta).data);
    const noiseVariance = Math.max(error, RIDGES.free * total) / rowsLeft;
    if (step === TUNING_STEPS) {
      const residuals = multiply(features, beta).data.map(
        (fitted, i) => ((target[i] - fitted) * features.rows) / rowsLeft,
      );
      return { ...solution, residuals, noiseVariance };
    }
    ridges = nextRidges(design, solution, degrees, noiseVariance);
  }
}

/**
 * The fit at some features, or at any mean of them. It is a weighted sum of the targets, so its variance is a
 * sandwich, to which the squared bias that the ridges lead one to expect is added (Nychka 1988).
 */
export function fittedAt({ features }: Design, fit: Fit, at: Float64Array): Quantity & { weights: Float64Array } {
  const direction = solveCholesky(fit.factor, asColumn(at));
  const weights = multiply(features, direction).data;
  const errors = new Float64Array(features.rows + features.cols);
  for (let i = 0; i < features.rows; i++) errors[i] = weights[i] * fit.residuals[i];
  errors.set(
    direction.data.map((entry, j) => entry * Math.sqrt(fit.noiseVariance * fit.ridges[j])),
    features.rows,
  );
  return { value: dot(at, fit.coefficients.data), errors, weights };
}
