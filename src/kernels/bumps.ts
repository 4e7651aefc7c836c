import { asColumn } from "../linalg/matrix.ts";
import { gaussian, type Tall } from "../linalg/tall.ts";

/** The gap between bumps, in their own standard deviations: close enough that their sums show no ripple. */
const GAP = 0.85;

function inWidths(values: Float64Array, spacing: number): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let i = 0; i < scaled.length; i++) scaled[i] = (values[i] * GAP) / spacing;
  return scaled;
}

/** The multiples of `spacing` that lie next to one of the standardised values. Empty stretches, as before an outlier, get none. */
export function knotsNear(values: Float64Array, spacing: number): Float64Array {
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    const cell = Math.floor(values[i] / spacing);
    if (cell < first) first = cell;
    if (cell > last) last = cell;
  }
  const near = new Uint8Array(last - first + 2);
  for (let i = 0; i < values.length; i++) {
    const cell = Math.floor(values[i] / spacing) - first;
    near[cell] = near[cell + 1] = 1;
  }
  return Float64Array.from(
    [...near.keys()].filter((k) => near[k]),
    (k) => (first + k) * spacing,
  );
}

/** A Gaussian bump at each knot. Ridge regression on them is that of a Gaussian kernel √2 times as wide. */
export function bumps(values: Float64Array, spacing: number, knots = knotsNear(values, spacing)): Tall {
  return gaussian(asColumn(inWidths(values, spacing)), asColumn(inWidths(knots, spacing)));
}
