import { asColumn, fromColumns, type Matrix } from "../linalg/matrix.ts";
import { gaussian, type Tall } from "../linalg/tall.ts";
import { mean, standardDeviation } from "../stats/summary.ts";
import { bumps, knotsNear } from "./bumps.ts";
import { commonest, indicators, type Tally, tally, type Variable } from "./variable.ts";
import { warpToNormal } from "./warp.ts";

/** One variable's values, in the three forms that a regression on it uses. */
export interface Encoded {
  /** Coordinates for a Gaussian kernel, with a spread near 1: a score, or indicators of the commonest levels. */
  readonly points: Matrix;
  /** Terms that enter in straight lines. */
  readonly lines: Matrix;
  /** Terms that together make any smooth function of the variable alone. */
  readonly curves: Tall;
}

interface Encoding {
  /** Encodes the values that it was made from, or new ones. */
  at(values: Float64Array): Encoded;
}

/** The levels that can interact with other variables. Each is a coordinate, which every kernel entry pays for. */
const INTERACTING_LEVELS = 12;
/** The levels that have a term of their own. */
const MOST_LEVELS = 400;
/** This far apart, a bump on one level is nothing on the next. */
const LEVEL_GAP = 8;
/** Numbers with no more values than this, each on several rows, may do anything from one value to the next. */
const MOST_STEPS = 32;
const ROWS_PER_STEP = 15;
/** A value that holds this share of a continuous column, as zero often does, need not follow its neighbours. */
const SPIKE_SHARE = 0.1;

/** Indicators of the levels as a recipe, so that hundreds of them cost no memory. */
function levelTerms(values: Float64Array, levels: readonly number[]): Tall {
  const places = new Map(levels.map((level, place) => [level, place * LEVEL_GAP]));
  const points = values.map((value) => places.get(value) ?? -LEVEL_GAP);
  return gaussian(asColumn(points), asColumn(Float64Array.from(places.values())));
}

function categoricalEncoding(counted: Tally): Encoding {
  const levels = commonest(counted, MOST_LEVELS);
  return {
    at(values) {
      const points = indicators(values, levels.slice(0, INTERACTING_LEVELS));
      return { points, lines: points, curves: levelTerms(values, levels) };
    },
  };
}

function numericEncoding(seen: Float64Array, counted: Tally, spacing: number): Encoding {
  const rows = seen.length;
  const warp = warpToNormal(counted, rows);
  const [centre, spread] = [mean(seen), standardDeviation(seen) || 1];
  const stepped = counted.distinct.length <= Math.max(3, Math.min(MOST_STEPS, rows / ROWS_PER_STEP));
  const spikes = stepped ? [] : commonest(counted, 1 / SPIKE_SHARE, Math.max(2, SPIKE_SHARE * rows));
  const knots = stepped ? undefined : knotsNear(warp.apply(counted.distinct), spacing);
  return {
    at(values) {
      const scores = warp.apply(values);
      // A relation that is straight in the values as read is curved in their scores.
      const plain = warp.straight ? [] : [values.map((value) => (value - centre) / spread)];
      const atSpikes = spikes.map((spike) => indicators(values, [spike]).data);
      return {
        points: asColumn(scores),
        lines: fromColumns([scores, ...plain, ...atSpikes]),
        curves: knots ? bumps(scores, spacing, knots) : levelTerms(values, [...counted.distinct]),
      };
    },
  };
}

/** The gap between bumps on a standard scale. It narrows with the rows, at the rate that suits a smooth curve. */
export function bumpSpacing(rows: number): number {
  return Math.max(0.3, 0.6 * (rows / 500) ** -0.2);
}

export function encodingOf({ type, values }: Variable, spacing = bumpSpacing(values.length)): Encoding {
  const counted = tally(values);
  const unordered = type === "categorical" && counted.distinct.length > 2;
  return unordered ? categoricalEncoding(counted) : numericEncoding(values, counted, spacing);
}
