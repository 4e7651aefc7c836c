import { sortedOrder } from "../../stats/ranks.ts";
import type { Column } from "../../table/table.ts";
import type { TestContext } from "../definition.ts";
import { countLevels, type Levels } from "../levels.ts";
import { K } from "./knobs.ts";

/** A partition of the rows into small groups that are alike in some columns. */
export interface Neighbourhoods extends Levels {
  readonly sizes: Uint32Array;
}

interface Axis {
  readonly values: Float64Array;
  readonly order: Uint32Array;
  readonly unordered: boolean;
  readonly distinct: number;
}

/** The number of pairs grows as the square of Z's size. Beyond this size, they are left out. */
const MOST_PAIRED_COLUMNS = 8;

/** Centring a group of m rows costs 1/m of their information, and misses what varies within it. */
function groupSize(rows: number, axes: number): number {
  return axes > 1 ? K.m : Math.max(K.m, rows ** 0.25);
}

function axisOf(values: Float64Array, unordered: boolean): Axis {
  const order = sortedOrder(values);
  let distinct = 1;
  for (let i = 1; i < order.length; i++) if (values[order[i]] !== values[order[i - 1]]) distinct++;
  return { values, order, unordered, distinct };
}

/** Cuts each group along the axis, leaving an equal share of the cutting to the axes to come. Ties stay together. */
function cut(groups: Neighbourhoods, axis: Axis, axesLeft: number, finalSize: number): Neighbourhoods {
  const { values, order, unordered } = axis;
  const pieceSizes = Float64Array.from(groups.sizes, (size) =>
    unordered ? 1 : size / Math.max(1, Math.round((size / finalSize) ** (1 / axesLeft))),
  );
  const codes = new Uint32Array(order.length);
  const [piece, seen] = [new Uint32Array(groups.count), new Uint32Array(groups.count)];
  const [lastValue, nextCut] = [new Float64Array(groups.count).fill(Number.NaN), new Float64Array(groups.count)];
  let count = 0;
  for (let i = 0; i < order.length; i++) {
    const row = order[i];
    const group = groups.codes[row];
    if (seen[group] + 0.5 > nextCut[group] && values[row] !== lastValue[group]) {
      piece[group] = count++;
      nextCut[group] = Math.max(nextCut[group], seen[group] - 0.5) + pieceSizes[group];
    }
    seen[group]++;
    lastValue[group] = values[row];
    codes[row] = piece[group];
  }
  return { codes, count, sizes: countLevels({ codes, count }) };
}

function partition(axes: readonly Axis[]): Neighbourhoods {
  const rows = axes[0].values.length;
  const whole: Neighbourhoods = { codes: new Uint32Array(rows), count: 1, sizes: Uint32Array.of(rows) };
  // Axes that allow few cuts go first, so that the others can make up for them.
  return axes
    .toSorted((a, b) => Number(b.unordered) - Number(a.unordered) || a.distinct - b.distinct)
    .reduce((groups, axis, k) => cut(groups, axis, axes.length - k, groupSize(rows, axes.length)), whole);
}

/** Runs of rows that are next to each other in the values' order. */
export function neighbourhoodsAlong(values: Float64Array): Neighbourhoods {
  return partition([axisOf(values, false)]);
}

/** Neighbourhoods in each column of Z, in each pair, and in all of them together, in that order. */
export function neighbourhoodsIn(given: readonly Column[], context: TestContext): Neighbourhoods[] {
  const pairs = given.flatMap((first, k) => given.slice(k + 1).map((second) => [first, second]));
  const subsets = [
    ...given.map((single) => [single]),
    ...(given.length <= MOST_PAIRED_COLUMNS ? pairs : []),
    ...(given.length > 2 ? [given] : []),
  ];
  const axis = ({ name, type, values }: Column): Axis =>
    context.cached(["kci axis", name], () => axisOf(values, type === "categorical"));
  return subsets.map((subset) =>
    context.cached(["kci neighbourhoods", ...subset.map(({ name }) => name)], () => partition(subset.map(axis))),
  );
}
