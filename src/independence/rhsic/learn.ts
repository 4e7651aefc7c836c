import type { Binning } from "./bins.ts";
import { type Loss, minimise } from "./minimise.ts";
import { type BinMoments, signalToNoise } from "./objective.ts";
import type { Window } from "./windows.ts";

/** The logits of an ordered reference are a sum of this many Gaussian bumps on its rank, one spacing wide. */
const BUMPS = 26;
/** Beyond this many widths a bump is below 0.0004, and is left out. */
const BUMP_REACH = 4;
/**
 * The price of a coefficient's size, √(1 + a²). It grows like |a|, so one tall peak costs less than the many low
 * ones that would follow the noise.
 */
const SPARSITY = 0.02;
const MOST_STEPS = 30;
/** A gain of a thousandth in the signal-to-noise ratio changes no p-value. */
const TOLERANCE = 1e-3;
/** The logit inside a starting window, over that outside. */
const STARTING_LIFT = 3;

/** One basis function's values on the bins from `start` on. */
export interface Bump {
  readonly start: number;
  readonly values: Float64Array;
}

/** Smooth bumps for an ordered reference with many values, and otherwise one indicator for each bin. */
export function bumpsOf({ bins, ordered }: Binning): Bump[] {
  if (!ordered || bins.length <= BUMPS) return bins.map((_, start) => ({ start, values: Float64Array.of(2) }));
  return Array.from({ length: BUMPS }, (_, index) => {
    const distances = bins.map(({ rank }) => rank * (BUMPS - 1) - index);
    const near = distances.filter((distance) => Math.abs(distance) < BUMP_REACH);
    const values = new Float64Array(near).map((distance) => Math.exp(-0.5 * distance ** 2));
    return { start: distances.indexOf(near[0]), values };
  }).filter(({ values }) => values.length > 0);
}

function logitsOf(bumps: readonly Bump[], coefficients: Float64Array, bins: number): Float64Array {
  const logits = new Float64Array(bins);
  for (let j = 0; j < bumps.length; j++) {
    const { start, values } = bumps[j];
    for (let i = 0; i < values.length; i++) logits[start + i] += coefficients[j] * values[i];
  }
  return logits;
}

/** What learning minimises, in the bumps' coefficients. */
export function weightLoss(moments: BinMoments, bumps: readonly Bump[], breadth: number): Loss {
  const objective = signalToNoise(moments, breadth);
  return (coefficients) => {
    const inLogits = objective(logitsOf(bumps, coefficients, moments.sums.cols));
    const gradient = new Float64Array(bumps.length);
    let value = -inLogits.value;
    for (let j = 0; j < bumps.length; j++) {
      const { start, values } = bumps[j];
      const size = Math.sqrt(1 + coefficients[j] ** 2);
      value += SPARSITY * size;
      gradient[j] = (SPARSITY * coefficients[j]) / size;
      for (let i = 0; i < values.length; i++) gradient[j] -= values[i] * inLogits.gradient[start + i];
    }
    return { value, gradient };
  };
}

/** Coefficients that lift a window above the rest. */
function lifting({ start: first, end }: Window, bumps: readonly Bump[], bins: number): Float64Array {
  const overlaps = Float64Array.from(bumps, ({ start, values }) => {
    let overlap = 0;
    for (let bin = Math.max(start, first); bin < Math.min(start + values.length, end); bin++)
      overlap += values[bin - start];
    return overlap;
  });
  const peak = logitsOf(bumps, overlaps, bins).reduce((a, b) => Math.max(a, b));
  return overlaps.map((overlap) => (STARTING_LIFT * overlap) / peak);
}

/** The bins' logits that best bring out the dependence. The loss has many minima, so it starts from a good window. */
export function learnLogits(
  moments: BinMoments,
  bumps: readonly Bump[],
  from: Window | undefined,
  breadth = 1,
): Float64Array {
  const bins = moments.sums.cols;
  const start = from ? lifting(from, bumps, bins) : new Float64Array(bumps.length);
  return logitsOf(bumps, minimise(weightLoss(moments, bumps, breadth), start, MOST_STEPS, TOLERANCE), bins);
}
