import { addProduct, DOUBLE, lanesSum, PAIR, subtractColumns } from "./vector";

/** Smaller results, below 10⁻¹⁰⁰, become zero: their products would be subnormal, which is slow. */
const SMALLEST_EXPONENT: f64 = -230;
/** Adding 1.5 · 2⁵² rounds to a whole number and leaves it in the low bits. 1023 is the exponent's bias. */
const ROUNDER: f64 = 6755399441055744 + 1023;
/** ln 2 in two parts, the first short enough that its whole multiples are exact. */
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

function line(x: v128, intercept: f64, slope: f64): v128 {
  return addProduct(f64x2.splat(intercept), x, f64x2.splat(slope));
}

/** eˣ for x ≤ 0, as 2ᵏeʳ with |r| ≤ ½ ln 2. Twelve terms of the series after the first leave an error of 3 · 10⁻¹⁶. */
function exp(x: v128): v128 {
  const rounded = line(x, ROUNDER, Math.LOG2E);
  const k = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const r = addProduct(addProduct(x, k, f64x2.splat(-LN2_HIGH)), k, f64x2.splat(-LN2_LOW));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const low = addProduct(line(r, 1, 1.0 / 2), r2, line(r, 1.0 / 6, 1.0 / 24));
  const middle = addProduct(line(r, 1.0 / 120, 1.0 / 720), r2, line(r, 1.0 / 5040, 1.0 / 40320));
  const high = addProduct(line(r, 1.0 / 362880, 1.0 / 3628800), r2, line(r, 1.0 / 39916800, 1.0 / 479001600));
  const series = addProduct(f64x2.splat(1), r, addProduct(low, r4, addProduct(middle, r4, high)));
  return v128.andnot(f64x2.mul(series, i64x2.shl(rounded, 52)), f64x2.lt(x, f64x2.splat(SMALLEST_EXPONENT)));
}

/** exp(−‖point − landmark‖² / 2) for each point. It works in fours, so it may write three numbers too many. */
function gaussianColumn(rows: isize, dims: isize, out: isize, points: isize, landmark: isize, step: isize): void {
  const bytes = rows * DOUBLE;
  for (let at: isize = 0; at < bytes; at += 2 * PAIR) {
    let first = f64x2.splat(0);
    let second = first;
    for (let k: isize = 0, from = points + at, to = landmark; k < dims; k++, from += bytes, to += step) {
      const centre = v128.load64_splat(to);
      const firstGap = f64x2.sub(v128.load(from), centre);
      const secondGap = f64x2.sub(v128.load(from, PAIR), centre);
      first = addProduct(first, firstGap, firstGap);
      second = addProduct(second, secondGap, secondGap);
    }
    v128.store(out + at, first);
    v128.store(out + at, second, PAIR);
  }
  for (let at = out; at < out + bytes; at += PAIR) v128.store(at, exp(f64x2.mul(v128.load(at), f64x2.splat(-0.5))));
}

export function gaussian(rows: isize, cols: isize, dims: isize, out: isize, points: isize, landmarks: isize): void {
  for (let j: isize = 0; j < cols; j++) {
    gaussianColumn(rows, dims, out + j * rows * DOUBLE, points, landmarks + j * DOUBLE, cols * DOUBLE);
  }
}

/**
 * Adds column `rank` to a pivoted Cholesky factor and takes its squares from `left`, the unexplained diagonal.
 * Returns the sum of what is left.
 */
export function addPivot(
  rows: isize,
  dims: isize,
  points: isize,
  factor: isize,
  rank: isize,
  pivot: isize,
  left: isize,
): f64 {
  const step = rows * DOUBLE;
  const next = factor + rank * step;
  gaussianColumn(rows, dims, next, points, points + pivot * DOUBLE, step);
  subtractColumns(rows, rank, next, factor, step, factor + pivot * DOUBLE, step);
  const root = sqrt(load<f64>(left + pivot * DOUBLE));
  const inverse = f64x2.splat(1 / root);
  const zero = f64x2.splat(0);
  store<f64>(left + pivot * DOUBLE, 0);
  // An odd count's last pair is completed by a row with nothing left.
  store<f64>(left + step, 0);
  let total = zero;
  for (let at: isize = 0; at < step; at += PAIR) {
    const before = v128.load(left + at);
    // A row with nothing left, such as an earlier pivot, would get only rounding error.
    const entries = v128.and(f64x2.mul(v128.load(next + at), inverse), f64x2.gt(before, zero));
    const after = f64x2.pmax(zero, f64x2.sub(before, f64x2.mul(entries, entries)));
    v128.store(next + at, entries);
    v128.store(left + at, after);
    total = f64x2.add(total, after);
  }
  store<f64>(next + pivot * DOUBLE, root);
  return lanesSum(total);
}

/** The first row at which the running sum of `left` passes `draw`, or the last with anything left. */
export function drawPivot(rows: isize, left: isize, draw: f64): isize {
  let pivot: isize = 0;
  for (let i: isize = 0; i < rows && draw >= 0; i++) {
    const share = load<f64>(left + i * DOUBLE);
    if (share > 0) pivot = i;
    draw -= share;
  }
  return pivot;
}

export function largestPivot(rows: isize, left: isize): isize {
  let pivot: isize = 0;
  let largest: f64 = 0;
  for (let i: isize = 0; i < rows; i++) {
    const share = load<f64>(left + i * DOUBLE);
    if (share > largest) {
      largest = share;
      pivot = i;
    }
  }
  return pivot;
}
