import { column, type Matrix } from "../../linalg/matrix.ts";
import { permutation, type Random } from "../../stats/random.ts";
import { sortedOrder } from "../../stats/ranks.ts";
import { standardDeviation } from "../../stats/summary.ts";

/** A row draws from this many of its nearest, itself among them, as in Li et al. (2025). */
const NEIGHBOURS = 5;
/** Neighbours are sought within cells of at most this many rows, which keeps the search close to linear. */
const LARGEST_CELL = 1024;

/** Each call gives, for every row, the row whose features it takes. */
type Shuffle = (random: Random) => Uint32Array;

/** Halves the rows at the median of their widest coordinate until every cell is small. */
function cellsOf(rows: Uint32Array, points: Matrix): Uint32Array[] {
  if (rows.length <= LARGEST_CELL) return [rows];
  const coordinates = Array.from({ length: points.cols }, (_, j) =>
    Float64Array.from(rows, (i) => column(points, j)[i]),
  );
  const spreads = coordinates.map((values) => standardDeviation(values));
  const sorted = sortedOrder(coordinates[spreads.indexOf(Math.max(...spreads))]).map((place) => rows[place]);
  const middle = rows.length >> 1;
  return [sorted.subarray(0, middle), sorted.subarray(middle)].flatMap((half) => cellsOf(half, points));
}

/** The rows of the cell nearest to the one at `place`. The scan starts there, so tied rows do not all pick the same. */
function nearest(cell: Uint32Array, place: number, { rows, cols, data }: Matrix): number[] {
  const found: { row: number; distance: number }[] = [];
  for (let offset = 0; offset < cell.length; offset++) {
    const row = cell[(place + offset) % cell.length];
    let distance = 0;
    for (let j = 0; j < cols; j++) distance += (data[j * rows + row] - data[j * rows + cell[place]]) ** 2;
    if (found.length === NEIGHBOURS && distance >= found[NEIGHBOURS - 1].distance) continue;
    found.push({ row, distance });
    found.sort((a, b) => a.distance - b.distance).splice(NEIGHBOURS);
  }
  return found.map(({ row }) => row);
}

/** In a random order, each row takes a neighbour that is still free, if any is. */
function amongNeighbours(points: Matrix): Shuffle {
  const neighbours = new Array<number[]>(points.rows);
  for (const cell of cellsOf(Uint32Array.from(neighbours.keys()), points)) {
    for (const [place, row] of cell.entries()) neighbours[row] = nearest(cell, place, points);
  }
  return (random) => {
    const order = new Uint32Array(points.rows);
    const taken = new Uint8Array(points.rows);
    for (const row of permutation(points.rows, random)) {
      const choices = neighbours[row];
      let free = 0;
      for (const choice of choices) free += 1 - taken[choice];
      let skip = random.integer(free || choices.length);
      for (const choice of choices) {
        if ((free && taken[choice]) || skip-- > 0) continue;
        order[row] = choice;
        taken[choice] = 1;
        break;
      }
    }
    return order;
  };
}

/** Shuffles rows among their neighbours, or freely when the points have no coordinates. */
export function localShuffle(points: Matrix): Shuffle {
  return points.cols > 0 ? amongNeighbours(points) : (random) => permutation(points.rows, random);
}
