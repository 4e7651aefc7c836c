import type { Random } from "../../stats/random.ts";
import { sortedOrder } from "../../stats/ranks.ts";
import type { Column } from "../../table/table.ts";

/** Weights are constant on each bin, so learning them costs the same however many rows there are. */
const MOST_BINS = 128;
const FEWEST_ROWS_IN_BIN = 4;

export interface Bin {
  readonly rows: number;
  /** The share of all rows that lie before the bin's middle. */
  readonly rank: number;
  readonly lowest: number;
  readonly highest: number;
}

/** The reference's rows in groups: one for each level, or of about equal size from the lowest values up. */
export interface Binning {
  readonly ordered: boolean;
  readonly bins: readonly Bin[];
  /** Each row's bin. */
  readonly binOf: Uint32Array;
}

/** Tied values always share a bin, so that a weight is a function of the reference's value. */
export function binReference({ type, values }: Column): Binning {
  const ordered = type !== "categorical";
  const total = values.length;
  const step = ordered ? Math.max(total / MOST_BINS, FEWEST_ROWS_IN_BIN) : 0;
  const order = sortedOrder(values);
  const endOfTie = (from: number): number => {
    let end = from + 1;
    while (end < total && values[order[end]] === values[order[from]]) end++;
    return end;
  };
  const bins: Bin[] = [];
  const binOf = new Uint32Array(total);
  for (let start = 0; start < total; ) {
    let end = endOfTie(start);
    while (end < total && end - start < step) {
      const next = endOfTie(end);
      // A heavy tie gets a bin of its own, or it would swallow the rare values just below it.
      if (next - end > step) break;
      end = next;
    }
    for (let place = start; place < end; place++) binOf[order[place]] = bins.length;
    const [lowest, highest] = [values[order[start]], values[order[end - 1]]];
    bins.push({ rows: end - start, rank: (start + end) / 2 / total, lowest, highest });
    start = end;
  }
  return { ordered, bins, binOf };
}

/** Two random halves of the rows that share every bin evenly, so that neither misses a narrow region by chance. */
export function splitInHalves({ bins, binOf }: Binning, random: Random): [Uint32Array, Uint32Array] {
  const left = bins.map(({ rows }) => rows);
  let oddBins = 0;
  const wanted = left.map((rows) => (rows >> 1) + (rows % 2 ? oddBins++ % 2 : 0));
  const halves: [number[], number[]] = [[], []];
  for (let row = 0; row < binOf.length; row++) {
    const bin = binOf[row];
    const isFirst = random.integer(left[bin]--) < wanted[bin];
    if (isFirst) wanted[bin]--;
    halves[isFirst ? 0 : 1].push(row);
  }
  return [Uint32Array.from(halves[0]), Uint32Array.from(halves[1])];
}
