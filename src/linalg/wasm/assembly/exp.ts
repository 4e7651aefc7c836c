// eˣ = 2^(k/256) · eʳ, with |r| ≤ ln 2 / 512. A table gives the power, and five terms of the series the rest (Tang 1989).
import { addProduct, DOUBLE, PAIR } from "./vector";

const TABLE_BITS = 8;
const STEPS = 1 << TABLE_BITS;
const POWERS = memory.data(STEPS * sizeof<f64>(), 16);

/** V8 builds a vector constant anew on every pass of a loop, so these are read from memory. */
const CONSTANTS = memory.data<f64>([
  -0.5,
  STEPS * Math.LOG2E,
  // Adding 1.5 · 2⁵² rounds to a whole number and leaves it in the low bits. 1023 is the exponent's bias.
  6755399441055744.0 + 1023 * STEPS,
  // ln 2 in two parts, the first short enough that its whole multiples are exact.
  -0.6931471803691238 / STEPS,
  -1.9082149292705877e-10 / STEPS,
  1.0 / 6,
  1.0 / 24,
  // Smaller results, below 10⁻¹⁰⁰, become zero: their products would be subnormal, which is slow.
  -230,
]);

function fillPowers(): void {
  for (let step = 0; step < STEPS; step++) {
    let power: f64 = 1;
    for (let term = 20; term > 0; term--) power = 1 + (power * (step * Math.LN2)) / (STEPS * term);
    store<f64>(POWERS + step * DOUBLE, power);
  }
}
fillPowers();

function constant(index: isize): v128 {
  return v128.load64_splat(CONSTANTS + index * DOUBLE);
}

/** Replaces each squared distance d by exp(−d / 2), two at a time. */
export function expOfMinusHalf(count: isize, values: isize): void {
  const minusHalf = constant(0);
  const stepsPerUnit = constant(1);
  const rounder = constant(2);
  const stepHigh = constant(3);
  const stepLow = constant(4);
  const sixth = constant(5);
  const twentyFourth = constant(6);
  const smallest = constant(7);
  for (let at = values; at < values + count * DOUBLE; at += PAIR) {
    const x = f64x2.mul(v128.load(at), minusHalf);
    const rounded = addProduct(rounder, x, stepsPerUnit);
    const k = f64x2.sub(rounded, rounder);
    const r = addProduct(addProduct(x, k, stepHigh), k, stepLow);
    const curvature = f64x2.sub(f64x2.mul(r, addProduct(sixth, r, twentyFourth)), minusHalf);
    const growth = addProduct(r, f64x2.mul(r, r), curvature);
    const first = v128.load64_zero(POWERS + (i32x4.extract_lane(rounded, 0) & (STEPS - 1)) * DOUBLE);
    const fraction = v128.load64_lane(POWERS + (i32x4.extract_lane(rounded, 2) & (STEPS - 1)) * DOUBLE, first, 1);
    const wholePower = i64x2.shl(i64x2.shr_u(rounded, TABLE_BITS), 52);
    v128.store(at, v128.andnot(f64x2.mul(addProduct(fraction, fraction, growth), wholePower), f64x2.lt(x, smallest)));
  }
}
