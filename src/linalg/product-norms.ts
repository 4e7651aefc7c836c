import { checkSizes, type Matrix } from "./matrix.ts";
import { DOUBLE, type Scratch, withScratch } from "./wasm/scratch.ts";

const PANEL = 4;
/** This many rows stay in the second-level cache while the others pass. */
const ROWS_AT_ONCE = 64;

/** Copies a matrix, or its transpose, into the panels that the product kernel reads. */
function packed(scratch: Scratch, matrix: Matrix, transposed: boolean): number {
  const [rows, depth] = transposed ? [matrix.cols, matrix.rows] : [matrix.rows, matrix.cols];
  const [rowStep, depthStep] = transposed ? [matrix.rows * DOUBLE, DOUBLE] : [DOUBLE, matrix.rows * DOUBLE];
  const panels = scratch.reserve(Math.ceil(rows / PANEL) * PANEL * depth);
  scratch.kernels.pack(rows, depth, panels, scratch.copyIn(matrix), rowStep, depthStep);
  return panels;
}

/** ‖aaᵀ ∘ bbᵀ‖², without forming either square matrix. */
export function gramProductNorm(a: Matrix, b: Matrix): number {
  checkSizes(a.rows, b.rows);
  if (a.cols === 0 || b.cols === 0) return 0;
  return withScratch((scratch) => {
    const [left, right] = [packed(scratch, a, false), packed(scratch, b, false)];
    let total = 0;
    for (let top = 0; top < a.rows; top += ROWS_AT_ONCE) {
      total += scratch.kernels.gramProductRows(top, Math.min(top + ROWS_AT_ONCE, a.rows), left, a.cols, right, b.cols);
    }
    return total;
  });
}

/** For each order π of the rows, ‖Σᵢ aᵢ ⊗ b_π(i)‖². */
export function permutedNorms(a: Matrix, b: Matrix, orders: readonly Uint32Array[]): Float64Array {
  const { rows } = a;
  checkSizes(rows, b.rows);
  if (rows === 0) return new Float64Array(orders.length);
  return withScratch((scratch) => {
    const [left, right] = [packed(scratch, a, true), packed(scratch, b, true)];
    const [gathered, indices] = [scratch.reserve(rows * PANEL), scratch.reserve(rows)];
    const view = new Uint32Array(scratch.kernels.memory.buffer, indices, rows);
    return Float64Array.from(orders, (order) => {
      checkSizes(rows, order.length);
      view.set(order);
      return scratch.kernels.permutedNorm(rows, left, a.cols, right, b.cols, indices, gathered);
    });
  });
}
