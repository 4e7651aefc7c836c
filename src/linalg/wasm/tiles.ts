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

/** Where an ingredient's tile of so many rows is. */
type TileOf = (tall: Tall, rows: number) => number;

/** A part of a `beside` is made in place, inside the tile of the first that holds it, and so needs no copying. */
function layOut(scratch: Scratch, all: readonly Tall[], height: number): TileOf {
  const places = new Map<Tall, { base: number; column: number }>();
  // The kernel writes past the end of its tile for a moment, where its own points must not lie.
  const points = all.flatMap((tall): Tall[] => ("points" in tall ? [tall.points] : []));
  for (const tall of all.toReversed()) {
    const place = places.get(tall) ?? { base: scratch.reserve(height * tall.cols), column: 0 };
    places.set(tall, place);
    let { column } = place;
    for (const part of "parts" in tall ? tall.parts : []) {
      if (!places.has(part) && !points.includes(part)) places.set(part, { base: place.base, column });
      column += part.cols;
    }
  }
  return (tall, rows) => {
    const { base = 0, column = 0 } = places.get(tall) ?? {};
    return base + column * rows * DOUBLE;
  };
}

function stepFor(scratch: Scratch, tall: Tall, tileOf: TileOf): Step {
  const { kernels } = scratch;
  const { cols } = tall;
  if ("data" in tall) return (top, rows) => copyRows(scratch, tileOf(tall, rows), tall, top, rows);
  switch (tall.kind) {
    case "gaussian": {
      const [points, landmarks] = [tall.points, scratch.copyIn(tall.landmarks)];
      return (_, rows) =>
        kernels.gaussian(rows, cols, points.cols, tileOf(tall, rows), tileOf(points, rows), landmarks);
    }
    case "product": {
      const [right, depth] = [scratch.copyIn(tall.right), tall.left.cols];
      return (_, rows) => {
        const [left, out, step] = [tileOf(tall.left, rows), tileOf(tall, rows), rows * DOUBLE];
        scratch.fill(out, rows * cols, 0);
        kernels.addOuterProduct(
          rows,
          cols,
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
        let to = tileOf(tall, rows);
        for (const part of tall.parts) {
          const from = tileOf(part, rows);
          if (from !== to) scratch.write(to, scratch.view(from, rows * part.cols));
          to += rows * part.cols * DOUBLE;
        }
      };
    case "rowwise": {
      const { left, right } = tall;
      return (_, rows) =>
        kernels.rowwise(rows, tileOf(tall, rows), tileOf(left, rows), left.cols, tileOf(right, rows), right.cols);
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
  const width = all.reduce((sum, tall) => sum + ("parts" in tall ? 0 : tall.cols), 1);
  const count = Math.floor(total / Math.max(FEWEST_TILE_ROWS, TILE_BYTES / DOUBLE / width)) || 1;
  // Whole panels of four rows, and never a multiple of 8: such columns would compete for the same cache lines.
  const height = count === 1 ? total : (Math.ceil(total / count / 4) | 1) * 4;
  const tileOf = layOut(scratch, all, height);
  const steps = all.map((tall) => stepFor(scratch, tall, tileOf));
  for (let top = 0; top < total; top += height) {
    const rows = Math.min(height, total - top);
    for (const step of steps) step(top, rows);
    const tiles = talls.map((tall) => tileOf(tall, rows));
    visit(tiles, top, rows);
  }
}
