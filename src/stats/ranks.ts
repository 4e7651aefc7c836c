import { normalQuantile } from "./distributions.ts";
import { standardise } from "./summary.ts";

const DIGIT_BITS = 8;
const DIGITS = 2 ** DIGIT_BITS;

/** The low and high words of each value, recoded so that they order as unsigned integers as the values do. */
function sortKeys(values: ArrayLike<number>): [Int32Array, Int32Array] {
  const [low, high] = [new Int32Array(values.length), new Int32Array(values.length)];
  const bits = new DataView(new ArrayBuffer(8));
  for (let i = 0; i < values.length; i++) {
    // Adding zero turns −0 into 0.
    bits.setFloat64(0, values[i] + 0);
    const signMask = bits.getInt32(0) >> 31;
    high[i] = bits.getInt32(0) ^ (signMask | (1 << 31));
    low[i] = bits.getInt32(4) ^ signMask;
  }
  return [low, high];
}

/** The indices from the smallest value to the largest, ties in their own order. A radix sort, linear in the rows. */
export function sortedOrder(values: ArrayLike<number>): Uint32Array {
  const count = values.length;
  let [order, spare] = [new Uint32Array(count), new Uint32Array(count)];
  for (let i = 0; i < count; i++) order[i] = i;
  const starts = new Uint32Array(DIGITS + 1);
  const digits = new Uint8Array(count);
  for (const words of sortKeys(values)) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      starts.fill(0);
      for (let i = 0; i < count; i++) {
        digits[i] = words[i] >>> shift;
        starts[digits[i] + 1]++;
      }
      if (starts[digits[0] + 1] === count) continue;
      for (let digit = 0; digit < DIGITS; digit++) starts[digit + 1] += starts[digit];
      for (let i = 0; i < count; i++) spare[starts[digits[order[i]]]++] = order[i];
      [order, spare] = [spare, order];
    }
  }
  return order;
}

/** Gives each run of tied values one score, from the positions `from` to `to` − 1 that it takes in sorted order. */
function scoreTies(values: ArrayLike<number>, score: (from: number, to: number) => number): Float64Array {
  const order = sortedOrder(values);
  const scores = new Float64Array(order.length);
  for (let from = 0; from < order.length; ) {
    let to = from + 1;
    while (to < order.length && values[order[to]] === values[order[from]]) to++;
    const shared = score(from, to);
    while (from < to) scores[order[from++]] = shared;
  }
  return scores;
}

/** Ranks from 1 to n. Tied values share the mean of their ranks. */
export function ranks(values: ArrayLike<number>): Float64Array {
  return scoreTies(values, (from, to) => (from + to + 1) / 2);
}

/** Φ⁻¹((rank − ½) / n), rescaled to mean 0 and variance 1 (divisor n). A constant becomes 0. */
export function normalScores(values: ArrayLike<number>): Float64Array {
  const scores = scoreTies(values, (from, to) => normalQuantile((from + to) / (2 * values.length)));
  return standardise(scores, values.length);
}

/** Each value's place among the distinct values, from 0, and how many distinct values there are. */
export function denseRanks(values: ArrayLike<number>): { codes: Uint32Array; count: number } {
  let count = 0;
  const codes = new Uint32Array(scoreTies(values, () => count++));
  return { codes, count };
}
