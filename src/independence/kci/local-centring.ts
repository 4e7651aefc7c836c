import { dot } from "../../linalg/elementwise.ts";
import { column, type Matrix } from "../../linalg/matrix.ts";
import type { Neighbourhoods } from "./neighbourhoods.ts";

type Fade = readonly [faint: number, clear: number];

/** Centring fades in between two z-scores, so that rounding cannot switch it on or off. */
const OVERALL: Fade = [2, 3.5];
/** A jump spoils only the few groups around it, so windows are judged too. There are many, hence the higher bar. */
const IN_A_WINDOW: Fade = [2.5, 3.5];
const WINDOW_GROUPS = 5;
/** The first features follow location and spread, where a misfit shows most. */
const WATCHED_FEATURES = 2;

function fadeIn(total: number, variance: number, [faint, clear]: Fade): number {
  if (!(total > 0 && total * total > faint * faint * variance && variance > 0)) return 0;
  return Math.min(1, (total / Math.sqrt(variance) - faint) / (clear - faint));
}

/**
 * Raises the share of each group's mean that is to be subtracted, by the z-score of Σ rᵢrⱼ / size over pairs of
 * neighbours. That is near 0 or below where the regression has left nothing. Returns the sum, if it is clearly above 0.
 */
function raiseShares(shares: Float64Array, residuals: Float64Array, groups: Neighbourhoods): number {
  const { codes, count, sizes } = groups;
  const sums = new Float64Array(3 * (count + 1));
  for (let i = 0; i < codes.length; i++) {
    const at = 3 * (codes[i] + 1);
    const square = residuals[i] * residuals[i];
    sums[at] += residuals[i];
    sums[at + 1] += square;
    sums[at + 2] += square * square;
  }
  // Each group's sums of powers give way to running totals of the statistic and of its variance.
  for (let group = 0, at = 3; group < count; group++, at += 3) {
    const weight = 1 / sizes[group];
    sums[at] = sums[at - 3] + weight * (sums[at] * sums[at] - sums[at + 1]);
    sums[at + 1] = sums[at - 2] + 2 * weight * weight * (sums[at + 1] * sums[at + 1] - sums[at + 2]);
  }
  const raise = (from: number, to: number, fade: Fade): number => {
    const share = fadeIn(sums[3 * to] - sums[3 * from], sums[3 * to + 1] - sums[3 * from + 1], fade);
    if (share > 0) for (let group = from; group < to; group++) shares[group] = Math.max(shares[group], share);
    return share;
  };
  if (groups.shape === "runs")
    for (let to = WINDOW_GROUPS; to <= count; to++) raise(to - WINDOW_GROUPS, to, IN_A_WINDOW);
  return raise(0, count, OVERALL) * sums[3 * count];
}

function subtractMeans({ rows, cols, data }: Matrix, { codes, sizes }: Neighbourhoods, shares: Float64Array): void {
  const touched = new Uint32Array(rows);
  let count = 0;
  for (let i = 0; i < rows; i++) if (shares[codes[i]] > 0) touched[count++] = i;
  const means = new Float64Array(shares.length);
  for (let start = 0; start < rows * cols; start += rows) {
    means.fill(0);
    for (let k = 0; k < count; k++) means[codes[touched[k]]] += data[start + touched[k]];
    for (let group = 0; group < means.length; group++) means[group] *= shares[group] / sizes[group];
    for (let k = 0; k < count; k++) data[start + touched[k]] -= means[codes[touched[k]]];
  }
}

/** tr R⁴ / Σ (R²)ᵢᵢ², where R subtracts the shares of the groups' means. */
function inflationOf({ sizes }: Neighbourhoods, shares: Float64Array): number {
  let [whole, diagonal] = [0, 0];
  for (let group = 0; group < sizes.length; group++) {
    const kept = (1 - shares[group]) ** 2;
    whole += sizes[group] - 1 + kept * kept;
    diagonal += (sizes[group] - 1 + kept) ** 2 / sizes[group];
  }
  return whole / diagonal;
}

/**
 * Where neighbours' residuals are alike, the regression has missed a jump or a fine pattern. This subtracts the
 * neighbourhoods' means there, in place. It returns the factor by which that inflates the test's variance, and the
 * share of the first feature's variance that boxes found.
 */
export function centreLocally(
  residuals: Matrix,
  partitions: readonly Neighbourhoods[],
): { inflation: number; roughness: number } {
  const watched = Array.from({ length: Math.min(WATCHED_FEATURES, residuals.cols) }, (_, j) => column(residuals, j));
  let [inflation, roughness] = [1, 0];
  for (const groups of partitions) {
    const shares = new Float64Array(groups.count);
    const [found] = watched.map((feature) => raiseShares(shares, feature, groups));
    if (found > 0 && groups.shape === "boxes") roughness += found / dot(watched[0], watched[0]);
    if (!shares.some((share) => share > 0)) continue;
    subtractMeans(residuals, groups, shares);
    inflation *= inflationOf(groups, shares);
  }
  return { inflation, roughness };
}
