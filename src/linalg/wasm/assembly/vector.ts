// Every matrix here is an address and steps in bytes between its rows or columns. A step may be negative.

export const DOUBLE: isize = 8;
export const PAIR: isize = 16;

export function lanesSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** sum + a · b. Fused multiply-add needs relaxed SIMD, which Node 20 lacks and which varies by machine. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function dot(count: isize, x: isize, y: isize): f64 {
  const bytes = count * DOUBLE;
  let first = f64x2.splat(0);
  let second = first;
  let at: isize = 0;
  for (; at + 2 * PAIR <= bytes; at += 2 * PAIR) {
    first = addProduct(first, v128.load(x + at), v128.load(y + at));
    second = addProduct(second, v128.load(x + at, PAIR), v128.load(y + at, PAIR));
  }
  let total = lanesSum(f64x2.add(first, second));
  for (; at < bytes; at += DOUBLE) total += load<f64>(x + at) * load<f64>(y + at);
  return total;
}

/** x ← factor · x. */
export function scale(count: isize, x: isize, factor: f64): void {
  const factors = f64x2.splat(factor);
  const end = x + count * DOUBLE;
  for (; x + PAIR <= end; x += PAIR) v128.store(x, f64x2.mul(v128.load(x), factors));
  if (x < end) store<f64>(x, load<f64>(x) * factor);
}

/** y ← y + factor · x. */
export function addMultiple(count: isize, y: isize, x: isize, factor: f64): void {
  const factors = f64x2.splat(factor);
  const end = y + count * DOUBLE;
  for (; y + PAIR <= end; y += PAIR, x += PAIR) v128.store(y, addProduct(v128.load(y), v128.load(x), factors));
  if (y < end) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
}

/** y ← y − Aw, four columns of A at a time so that y is read and written less often. */
export function subtractColumns(
  rows: isize,
  cols: isize,
  y: isize,
  a: isize,
  step: isize,
  w: isize,
  wStep: isize,
): void {
  const pairedBytes = (rows & ~1) * DOUBLE;
  for (; cols >= 4; cols -= 4, a += 4 * step, w += 4 * wStep) {
    const w0 = v128.load64_splat(w);
    const w1 = v128.load64_splat(w + wStep);
    const w2 = v128.load64_splat(w + 2 * wStep);
    const w3 = v128.load64_splat(w + 3 * wStep);
    const b = a + step;
    const c = b + step;
    const d = c + step;
    for (let at: isize = 0; at < rows * DOUBLE; at += PAIR) {
      const near = addProduct(f64x2.mul(v128.load(a + at), w0), v128.load(b + at), w1);
      const far = addProduct(f64x2.mul(v128.load(c + at), w2), v128.load(d + at), w3);
      const result = f64x2.sub(v128.load(y + at), f64x2.add(near, far));
      if (at < pairedBytes) v128.store(y + at, result);
      else v128.store64_lane(y + at, result, 0);
    }
  }
  for (; cols > 0; cols--, a += step, w += wStep) addMultiple(rows, y, a, -load<f64>(w));
}

/** out ← x ∘ y. */
export function multiplyEntries(count: isize, out: isize, x: isize, y: isize): void {
  const bytes = count * DOUBLE;
  let at: isize = 0;
  for (; at + PAIR <= bytes; at += PAIR) v128.store(out + at, f64x2.mul(v128.load(x + at), v128.load(y + at)));
  if (at < bytes) store<f64>(out + at, load<f64>(x + at) * load<f64>(y + at));
}

/** Each row's Kronecker product of a and b. */
export function rowwise(rows: isize, out: isize, a: isize, aCols: isize, b: isize, bCols: isize): void {
  const step = rows * DOUBLE;
  for (let j: isize = 0; j < aCols; j++) {
    for (let k: isize = 0; k < bCols; k++, out += step) multiplyEntries(rows, out, a + j * step, b + k * step);
  }
}

/** Transposing in squares of this side keeps both sides in the first-level cache. */
const SQUARE: isize = 16;

export function transpose(rows: isize, cols: isize, out: isize, a: isize): void {
  for (let top: isize = 0; top < rows; top += SQUARE) {
    const bottom = min(top + SQUARE, rows);
    for (let j: isize = 0; j < cols; j++) {
      for (let i = top; i < bottom; i++)
        store<f64>(out + (i * cols + j) * DOUBLE, load<f64>(a + (j * rows + i) * DOUBLE));
    }
  }
}

/** Copies the lower triangle onto the upper. */
export function mirrorLower(size: isize, a: isize): void {
  for (let top: isize = 0; top < size; top += SQUARE) {
    const bottom = min(top + SQUARE, size);
    for (let j: isize = 0; j < bottom; j++) {
      for (let i = max(top, j + 1); i < bottom; i++) {
        store<f64>(a + (i * size + j) * DOUBLE, load<f64>(a + (j * size + i) * DOUBLE));
      }
    }
  }
}
