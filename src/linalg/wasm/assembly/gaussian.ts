import { expOfMinusHalf } from "./exp";
import { addProduct, DOUBLE, lanesSum, PAIR, subtractColumns } from "./vector";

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
  expOfMinusHalf(rows, out);
}

/** Puts back what lay past the end, which may be another matrix. */
export function gaussian(rows: isize, cols: isize, dims: isize, out: isize, points: isize, landmarks: isize): void {
  const end = out + rows * cols * DOUBLE;
  const next = v128.load(end);
  const nextButOne = v128.load(end, PAIR);
  for (let j: isize = 0; j < cols; j++) {
    gaussianColumn(rows, dims, out + j * rows * DOUBLE, points, landmarks + j * DOUBLE, cols * DOUBLE);
  }
  v128.store(end, next);
  v128.store(end, nextButOne, PAIR);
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
