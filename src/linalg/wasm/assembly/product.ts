import { multiplyPanels, PANEL, PANEL_BYTES, pack } from "./panel";
import { addMultiple, DOUBLE, dot, multiplyEntries } from "./vector";

/** Two panels of this depth take 16 kB, half of a first-level cache. */
const DEPTH: isize = 256;
/** The packed block of A takes 256 kB, which stays in the second-level cache while B's panels pass. */
const A_ROWS: isize = 128;
const B_ROWS: isize = 1024;
const SQUARE_BYTES: isize = PANEL * PANEL_BYTES;

/** After the static data come two 4 × 4 squares, then the packed blocks. The caller's matrices start at `FIRST_FREE_BYTE`. */
const SQUARE: isize = (__heap_base + 63) & ~63;
const OTHER_SQUARE: isize = SQUARE + SQUARE_BYTES;
const PACKED_A: isize = OTHER_SQUARE + SQUARE_BYTES;
const PACKED_B: isize = PACKED_A + A_ROWS * DEPTH * DOUBLE;
export const FIRST_FREE_BYTE: isize = PACKED_B + B_ROWS * DEPTH * DOUBLE;

function productSquare(depth: isize, a: isize, b: isize, square: isize): void {
  for (let at: isize = 0; at < SQUARE_BYTES; at += 2 * DOUBLE) v128.store(square + at, f64x2.splat(0));
  multiplyPanels(depth, a, b, square, PANEL_BYTES, 1);
}

/** The product of two packed blocks, skipping squares that lie wholly above row `j + firstRow` of each column j. */
function multiplyBlocks(
  rows: isize,
  cols: isize,
  depth: isize,
  a: isize,
  b: isize,
  c: isize,
  cStep: isize,
  factor: f64,
  firstRow: isize,
): void {
  for (let j: isize = 0; j < cols; j += PANEL) {
    const right = b + j * depth * DOUBLE;
    for (let i = max<isize>(0, j + firstRow); i < rows; i += PANEL) {
      const left = a + i * depth * DOUBLE;
      const corner = c + i * DOUBLE + j * cStep;
      if (i + PANEL <= rows && j + PANEL <= cols) {
        multiplyPanels(depth, left, right, corner, cStep, factor);
        continue;
      }
      productSquare(depth, left, right, SQUARE);
      for (let k: isize = 0; k < min(PANEL, cols - j); k++) {
        addMultiple(min(PANEL, rows - i), corner + k * cStep, SQUARE + k * PANEL_BYTES, factor);
      }
    }
  }
}

/**
 * C ← C + factor · ABᵀ, for A of rows × depth and B of cols × depth, blocked as by Goto and van de Geijn (2008).
 * With `symmetric`, B is A, and only C's lower triangle is sure to be updated.
 */
export function addOuterProduct(
  rows: isize,
  cols: isize,
  depth: isize,
  a: isize,
  aRowStep: isize,
  aDepthStep: isize,
  b: isize,
  bRowStep: isize,
  bDepthStep: isize,
  c: isize,
  cStep: isize,
  factor: f64,
  symmetric: bool,
): void {
  for (let j: isize = 0; j < cols; j += B_ROWS) {
    const width = min(B_ROWS, cols - j);
    for (let k: isize = 0; k < depth; k += DEPTH) {
      const deep = min(DEPTH, depth - k);
      pack(width, deep, PACKED_B, b + j * bRowStep + k * bDepthStep, bRowStep, bDepthStep);
      for (let i = symmetric ? j : 0; i < rows; i += A_ROWS) {
        const height = min(A_ROWS, rows - i);
        const alreadyPacked = symmetric && i < j + width;
        if (!alreadyPacked) pack(height, deep, PACKED_A, a + i * aRowStep + k * aDepthStep, aRowStep, aDepthStep);
        const left = alreadyPacked ? PACKED_B + (i - j) * deep * DOUBLE : PACKED_A;
        const corner = c + i * DOUBLE + j * cStep;
        multiplyBlocks(height, width, deep, left, PACKED_B, corner, cStep, factor, symmetric ? j - i : -width);
      }
    }
  }
}

/** Rows `top` … `bottom` − 1 of the lower triangle's share of ‖AAᵀ ∘ BBᵀ‖², for A and B in panels. */
export function gramProductRows(top: isize, bottom: isize, a: isize, aCols: isize, b: isize, bCols: isize): f64 {
  let total: f64 = 0;
  for (let j: isize = 0; j < bottom; j += PANEL) {
    for (let i = max(top, j); i < bottom; i += PANEL) {
      productSquare(aCols, a + i * aCols * DOUBLE, a + j * aCols * DOUBLE, SQUARE);
      productSquare(bCols, b + i * bCols * DOUBLE, b + j * bCols * DOUBLE, OTHER_SQUARE);
      multiplyEntries(PANEL * PANEL, SQUARE, SQUARE, OTHER_SQUARE);
      total += (i === j ? 1 : 2) * dot(PANEL * PANEL, SQUARE, SQUARE);
    }
  }
  return total;
}

/** ‖Σᵢ aᵢ ⊗ b_order(i)‖², for Aᵀ and Bᵀ in panels. `gathered` has room for one panel. */
export function permutedNorm(
  rows: isize,
  a: isize,
  aCols: isize,
  b: isize,
  bCols: isize,
  order: isize,
  gathered: isize,
): f64 {
  let total: f64 = 0;
  for (let j: isize = 0; j < bCols; j += PANEL) {
    const panel = b + j * rows * DOUBLE;
    for (let i: isize = 0; i < rows; i++) {
      const from = panel + load<i32>(order + i * sizeof<i32>()) * PANEL_BYTES;
      v128.store(gathered + i * PANEL_BYTES, v128.load(from));
      v128.store(gathered + i * PANEL_BYTES, v128.load(from, 2 * DOUBLE), 2 * DOUBLE);
    }
    for (let i: isize = 0; i < aCols; i += PANEL) {
      productSquare(rows, a + i * rows * DOUBLE, gathered, SQUARE);
      total += dot(PANEL * PANEL, SQUARE, SQUARE);
    }
  }
  return total;
}
