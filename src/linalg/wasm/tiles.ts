import type { Matrix } from "../matrix.ts";
import { ingredients, type Tall } from "../tall.ts";
import { DOUBLE, type Scratch } from "./scratch.ts";

/** The tiles of all a recipe's ingredients should fit in a second-level cache together. */
const TILE_BYTES = 2 ** 19;
/** With fewer rows, packing a product's right side again for each tile starts to show. */
const FEWEST_TILE_ROWS = 256;

/** Makes rows `top` … `top + rows` − 1 of one ingredient, from tiles that are already made. */
type Step = (top: number, rows: number) => void;

function copyRows(scratch: Scratch, out: number, matrix: Matrix, top: number, rows: number): void {
  if (rows === matrix.rows) scratch.write(out, matrix.data);
  else {
    for (let j = 0, from = top; j < matrix.cols; j++, from += matrix.rows) {
      scratch.write(out + j * rows * DOUBLE, matrix.data.subarray(from, from + rows));
    }
  }
}

function stepFor(scratch: Scratch, tall: Tall, tileOf: (tall: Tall) => number): Step {
  const { kernels } = scratch;
  const out = tileOf(tall);
  if ("data" in tall) return (top, rows) => copyRows(scratch, out, tall, top, rows);
  switch (tall.kind) {
    case "gaussian": {
      const [points, landmarks] = [tileOf(tall.points), scratch.copyIn(tall.landmarks)];
      return (_, rows) => kernels.gaussian(rows, tall.cols, tall.points.cols, out, points, landmarks);
    }
    case "product": {
      const [left, right, depth] = [tileOf(tall.left), scratch.copyIn(tall.right), tall.left.cols];
      return (_, rows) => {
        const step = rows * DOUBLE;
        scratch.fill(out, rows * tall.cols, 0);
        kernels.addOuterProduct(
          rows,
          tall.cols,
          depth,
          left,
          DOUBLE,
          step,
          right,
          depth * DOUBLE,
          DOUBLE,
          out,
          step,
          1,
          false,
        );
      };
    }
    case "beside":
      return (_, rows) => {
        let to = out;
        for (const part of tall.parts) {
          scratch.write(to, scratch.view(tileOf(part), rows * part.cols));
          to += rows * part.cols * DOUBLE;
        }
      };
    case "rowwise": {
      const { left, right } = tall;
      return (_, rows) => kernels.rowwise(rows, out, tileOf(left), left.cols, tileOf(right), right.cols);
    }
  }
}

/**
 * Makes the matrices a block of rows at a time, each shared ingredient once, and shows `visit` the blocks' addresses.
 * Memory does not grow with the rows.
 */
export function forEachTile(
  scratch: Scratch,
  talls: readonly Tall[],
  visit: (tiles: readonly number[], top: number, rows: number) => void,
): void {
  const all = ingredients(talls);
  const total = talls[0].rows;
  const width = all.reduce((sum, tall) => sum + tall.cols, 1);
  const count = Math.floor(total / Math.max(FEWEST_TILE_ROWS, TILE_BYTES / DOUBLE / width)) || 1;
  // Whole panels of four rows, and never a multiple of 8: such columns would compete for the same cache lines.
  const height = count === 1 ? total : (Math.ceil(total / count / 4) | 1) * 4;
  const addresses = all.map((tall) => scratch.reserve(height * tall.cols));
  const tileOf = (tall: Tall): number => addresses[all.indexOf(tall)];
  const steps = all.map((tall) => stepFor(scratch, tall, tileOf));
  const tiles = talls.map(tileOf);
  for (let top = 0; top < total; top += height) {
    const rows = Math.min(height, total - top);
    for (const step of steps) step(top, rows);
    visit(tiles, top, rows);
  }
}
