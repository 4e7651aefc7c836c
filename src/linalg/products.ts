import { checkSizes, type Matrix, setBlock, zeros } from "./matrix.ts";
import { product, type Tall } from "./tall.ts";
import { DOUBLE, withScratch } from "./wasm/scratch.ts";
import { forEachTile } from "./wasm/tiles.ts";

/** The matrix that a recipe describes. */
export function evaluate(tall: Tall): Matrix {
  if ("data" in tall) return tall;
  const { cols } = tall;
  return withScratch((scratch) => {
    const result = zeros(tall.rows, cols);
    forEachTile(scratch, [tall], ([tile], top, rows) => {
      const data = scratch.view(tile, rows * cols);
      if (rows === tall.rows) result.data.set(data);
      else setBlock(result, top, 0, { rows, cols, data });
    });
    return result;
  });
}

export function multiply(a: Tall, b: Matrix): Matrix {
  return evaluate(product(a, b));
}

/** aᵀb. Leaving out b gives aᵀa, for half the work. */
export function crossProduct(a: Tall, b: Tall = a): Matrix {
  checkSizes(a.rows, b.rows);
  return withScratch((scratch) => {
    const { kernels } = scratch;
    const out = scratch.zeros(a.cols * b.cols);
    forEachTile(scratch, [a, b], ([left, right], _, rows) => {
      const [step, outStep] = [rows * DOUBLE, a.cols * DOUBLE];
      kernels.addOuterProduct(a.cols, b.cols, rows, left, step, DOUBLE, right, step, DOUBLE, out, outStep, 1, a === b);
    });
    if (a === b) kernels.mirrorLower(a.cols, out);
    return scratch.copyOut(out, a.cols, b.cols);
  });
}

/** abᵀ. Leaving out b gives aaᵀ, for half the work. */
export function outerProduct(a: Matrix, b: Matrix = a): Matrix {
  checkSizes(a.cols, b.cols);
  return withScratch((scratch) => {
    const { kernels } = scratch;
    const left = scratch.copyIn(a);
    const right = a === b ? left : scratch.copyIn(b);
    const out = scratch.zeros(a.rows * b.rows);
    const [aStep, bStep] = [a.rows * DOUBLE, b.rows * DOUBLE];
    kernels.addOuterProduct(a.rows, b.rows, a.cols, left, DOUBLE, aStep, right, DOUBLE, bStep, out, aStep, 1, a === b);
    if (a === b) kernels.mirrorLower(a.rows, out);
    return scratch.copyOut(out, a.rows, b.rows);
  });
}
