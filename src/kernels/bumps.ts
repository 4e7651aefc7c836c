import { asColumn } from "../linalg/matrix.ts";
import { gaussian, type Tall } from "../linalg/tall.ts";

/** The gap between bumps, in their own standard deviations: close enough that their sums show no ripple. */
const GAP = 0.85;

function inWidths(values: Float64Array, spacing: number): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let i = 0; i < scaled.length; i++) scaled[i] = (values[i] * GAP) / spacing;
  return scaled;
}

/** The multiples of `spacing` that lie next to a value. Empty stretches, as before an outlier, get none. */
export function knotsNear(values: Float64Array, spacing: number): Float64Array {
  const cells = new Set<number>();
  for (let i = 0; i < values.length; i++) cells.add(Math.floor(values[i] / spacing));
  const knots = new Set([...cells].flatMap((cell) => [cell, cell + 1]));
  return Float64Array.from(knots, (knot) => knot * spacing).sort();
}

/** A Gaussian bump at each knot. Ridge regression on them is that of a Gaussian kernel √2 times as wide. */
export function bumps(values: Float64Array, spacing: number, knots = knotsNear(values, spacing)): Tall {
  return gaussian(asColumn(inWidths(values, spacing)), asColumn(inWidths(knots, spacing)));
}
