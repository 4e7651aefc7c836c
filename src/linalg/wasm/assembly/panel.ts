// A panel is four rows of a matrix, stored so that the four entries of each column lie together.
import { addProduct, DOUBLE, PAIR } from "./vector";

export const PANEL: isize = 4;
export const PANEL_BYTES: isize = PANEL * DOUBLE;

/** Copies a rows × depth matrix into panels, filling the last one up with zeros. */
export function pack(rows: isize, depth: isize, out: isize, a: isize, rowStep: isize, depthStep: isize): void {
  for (; rows > 0; rows -= PANEL, a += PANEL * rowStep) {
    const end = out + depth * PANEL_BYTES;
    if (rows >= PANEL && rowStep === DOUBLE) {
      for (let from = a; out < end; out += PANEL_BYTES, from += depthStep) {
        v128.store(out, v128.load(from));
        v128.store(out, v128.load(from, PAIR), PAIR);
      }
    } else if (rows >= PANEL) {
      for (let from = a; out < end; out += PANEL_BYTES, from += depthStep) {
        v128.store(out, v128.load64_lane(from + rowStep, v128.load64_zero(from), 1));
        v128.store(out, v128.load64_lane(from + 3 * rowStep, v128.load64_zero(from + 2 * rowStep), 1), PAIR);
      }
    } else {
      for (let from = a; out < end; out += PANEL_BYTES, from += depthStep) {
        store<f64>(out, load<f64>(from));
        store<f64>(out, rows > 1 ? load<f64>(from + rowStep) : 0, DOUBLE);
        store<f64>(out, rows > 2 ? load<f64>(from + 2 * rowStep) : 0, 2 * DOUBLE);
        store<f64>(out, 0, 3 * DOUBLE);
      }
    }
  }
}

function addToColumn(c: isize, top: v128, bottom: v128, factor: v128): void {
  v128.store(c, addProduct(v128.load(c), top, factor));
  v128.store(c, addProduct(v128.load(c, PAIR), bottom, factor), PAIR);
}

/** C ← C + factor · ABᵀ for two panels. The 4 × 4 sums fill eight of x86-64's sixteen vector registers. */
export function multiplyPanels(depth: isize, a: isize, b: isize, c: isize, cStep: isize, factor: f64): void {
  let top0 = f64x2.splat(0);
  let top1 = top0;
  let top2 = top0;
  let top3 = top0;
  let bottom0 = top0;
  let bottom1 = top0;
  let bottom2 = top0;
  let bottom3 = top0;
  const end = a + depth * PANEL_BYTES;
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, PAIR);
    let entry = v128.load64_splat(b);
    top0 = addProduct(top0, top, entry);
    bottom0 = addProduct(bottom0, bottom, entry);
    entry = v128.load64_splat(b, DOUBLE);
    top1 = addProduct(top1, top, entry);
    bottom1 = addProduct(bottom1, bottom, entry);
    entry = v128.load64_splat(b, 2 * DOUBLE);
    top2 = addProduct(top2, top, entry);
    bottom2 = addProduct(bottom2, bottom, entry);
    entry = v128.load64_splat(b, 3 * DOUBLE);
    top3 = addProduct(top3, top, entry);
    bottom3 = addProduct(bottom3, bottom, entry);
    a += PANEL_BYTES;
    b += PANEL_BYTES;
  } while (a < end);
  const factors = f64x2.splat(factor);
  addToColumn(c, top0, bottom0, factors);
  addToColumn(c + cStep, top1, bottom1, factors);
  addToColumn(c + 2 * cStep, top2, bottom2, factors);
  addToColumn(c + 3 * cStep, top3, bottom3, factors);
}
