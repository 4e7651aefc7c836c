import { column, type Matrix } from "../../linalg/matrix.ts";
import { K } from "./knobs.ts";
import type { Neighbourhoods } from "./neighbourhoods.ts";

/** Centring fades in between these z-scores, so that rounding cannot switch it on or off. */
const [FAINT, CLEAR] = [1.5, 3];
/** The first features follow location and spread, where a misfit shows most. */
const WATCHED_FEATURES = 2;

/** The z-score of Σ rᵢrⱼ / size over pairs of neighbours: near 0 or below when the regression has left nothing. */
function likeness(residuals: Float64Array, { codes, count, sizes }: Neighbourhoods): number {
  const powers = new Float64Array(3 * count);
  for (let i = 0; i < codes.length; i++) {
    const at = 3 * codes[i];
    const square = residuals[i] * residuals[i];
    powers[at] += residuals[i];
    powers[at + 1] += square;
    powers[at + 2] += square * square;
  }
  let [total, variance] = [0, 0];
  for (let group = 0, at = 0; group < count; group++, at += 3) {
    const weight = 1 / sizes[group];
    total += weight * (powers[at] * powers[at] - powers[at + 1]);
    variance += 2 * weight * weight * (powers[at + 1] * powers[at + 1] - powers[at + 2]);
  }
  return variance > 0 ? total / Math.sqrt(variance) : 0;
}

function subtractMeans(residuals: Float64Array, { codes, count, sizes }: Neighbourhoods, share: number): void {
  const means = new Float64Array(count);
  for (let i = 0; i < codes.length; i++) means[codes[i]] += residuals[i];
  for (let group = 0; group < count; group++) means[group] *= share / sizes[group];
  for (let i = 0; i < codes.length; i++) residuals[i] -= means[codes[i]];
}

/** tr R⁴ / Σ (R²)ᵢᵢ², where R subtracts this share of each group's mean. */
function inflationOf({ sizes }: Neighbourhoods, share: number): number {
  const kept = (1 - share) ** 2;
  let [whole, diagonal] = [0, 0];
  for (const size of sizes) {
    whole += size - 1 + kept * kept;
    diagonal += (size - 1 + kept) ** 2 / size;
  }
  return whole / diagonal;
}

/**
 * Where neighbours' residuals are alike, the regression has missed a jump or a fine pattern. This subtracts the
 * neighbourhoods' means there, in place, and returns the factor by which that inflates the test's variance.
 */
export function centreLocally(residuals: Matrix, partitions: readonly Neighbourhoods[]): number {
  const features = Array.from({ length: residuals.cols }, (_, j) => column(residuals, j));
  let inflation = 1;
  for (const groups of partitions) {
    const evidence = Math.max(...features.slice(0, WATCHED_FEATURES).map((feature) => likeness(feature, groups)));
    const share = Math.min(1, (evidence - FAINT - K.shift) / (CLEAR - FAINT));
    if (share <= 0) continue;
    for (const feature of features) subtractMeans(feature, groups, share);
    inflation *= inflationOf(groups, share);
  }
  return inflation;
}
