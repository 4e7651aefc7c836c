import erfc from "@stdlib/math-base-special-erfc";
import erfcinv from "@stdlib/math-base-special-erfcinv";
import gammainc from "@stdlib/math-base-special-gammainc";

/** Past a shape of a few hundred, the library's incomplete gamma function is wrong from the third digit. */
const LARGE_SHAPE = 100;

/** P(Z > z) for a standard normal Z. */
export function normalTail(z: number): number {
  return erfc(z / Math.SQRT2) / 2;
}

/** The z with P(Z ≤ z) = p. */
export function normalQuantile(p: number): number {
  return -Math.SQRT2 * erfcinv(2 * p);
}

/** The tail as a sum of the terms xᵃe⁻ˣ/Γ(a + 1), stepping a from the shape in the direction in which they shrink. */
function largeShapeTail(shape: number, x: number): number {
  const excess = (x - shape) / shape;
  const stirling = 1 / (12 * shape) - 1 / (360 * shape ** 3) + 1 / (1260 * shape ** 5);
  const leading = Math.exp(shape * (Math.log1p(excess) - excess) - stirling) / Math.sqrt(2 * Math.PI * shape);
  const isUpper = x >= shape;
  let term = isUpper ? shape / x : 1;
  let sum = 0;
  for (let step = 1; term > sum * Number.EPSILON; step++) {
    sum += term;
    term *= isUpper ? (shape - step) / x : x / (shape + step);
  }
  return isUpper ? leading * sum : 1 - leading * sum;
}

/** P(G > x) for a gamma variable. NaN unless the shape and scale are positive and finite. */
export function gammaTail(x: number, shape: number, scale = 1): number {
  if (!(shape > 0 && scale > 0 && Number.isFinite(shape + scale))) return Number.NaN;
  const scaled = x / scale;
  if (scaled <= 0) return 1;
  if (scaled === Number.POSITIVE_INFINITY) return 0;
  return shape > LARGE_SHAPE ? largeShapeTail(shape, scaled) : gammainc(scaled, shape, true, true);
}

export function chiSquareTail(x: number, degreesOfFreedom: number): number {
  return gammaTail(x, degreesOfFreedom / 2, 2);
}

/** The first three cumulants. Of Σ λᵢχ²₁ they are Σλ, 2Σλ² and 8Σλ³, and they add over independent terms. */
export type Cumulants = readonly [mean: number, variance: number, third: number];

/** The tail of a weighted sum of chi-squares, by the shifted gamma with its cumulants (Hall 1983). */
export function weightedChiSquareTail(statistic: number, [mean, variance, third]: Cumulants): number {
  const scale = third / (2 * variance);
  const shape = variance / scale / scale;
  return gammaTail((statistic - mean) / scale + shape, shape);
}
