import { normalQuantile, normalTail } from "../stats/distributions.ts";
import type { Tally } from "./variable.ts";

/** A smooth increasing map of a column's values onto a roughly standard normal scale. */
interface Warp {
  /** True when it only shifts and scales. */
  readonly straight: boolean;
  apply(values: Float64Array): Float64Array;
}

/** A quantile of the column, its normal score, and its say in the fit. */
interface Anchor {
  value: number;
  score: number;
  weight: number;
}

type Curve = (value: number) => number;

const ANCHORS = 25;
const FARTHEST_ANCHOR = 3;
/** Bends to try, as powers of two of the anchors' range. */
const BENDS = Array.from({ length: 21 }, (_, step) => 2 ** -step);
/** A curve must explain this much more of the scores than a line, or sampling noise would bend normal columns. */
const WORTHWHILE_GAIN = 0.04;
/** No curve this poor is used: the column has far-apart clusters, and each needs its own stretch of the scale. */
const WORST_FIT = 0.85;
/** Scores stop here, so that one wild cell cannot take over a least-squares fit. */
const LARGEST_SCORE = 6;

function anchorsOf({ distinct, counts }: Tally, rows: number): Anchor[] {
  const reach = Math.min(FARTHEST_ANCHOR, -normalQuantile(1 / (rows + 1)));
  const anchors: Anchor[] = [];
  let [place, below] = [0, 0];
  for (let k = 0; k < ANCHORS; k++) {
    const at = reach * (1 - (2 * k) / (ANCHORS - 1));
    while (below + counts[place] < normalTail(at) * rows) below += counts[place++];
    const score = normalQuantile((below + counts[place] / 2) / rows);
    anchors.push({ value: distinct[place], score, weight: Math.exp((-at * at) / 4) });
  }
  return anchors;
}

/** The curve, shifted and scaled to follow the anchors' scores, and the share of their variance that it explains. */
function fitCurve(curve: Curve, anchors: readonly Anchor[]): { curve: Curve; explained: number } {
  let [total, x, y, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  for (const { value, score, weight } of anchors) {
    const bent = curve(value);
    total += weight;
    x += weight * bent;
    y += weight * score;
    xx += weight * bent * bent;
    xy += weight * bent * score;
    yy += weight * score * score;
  }
  const covariance = xy - (x * y) / total;
  const slope = covariance / (xx - (x * x) / total);
  const shift = (y - slope * x) / total;
  return { curve: (value) => shift + slope * curve(value), explained: (slope * covariance) / (yy - (y * y) / total) };
}

/** Straight lines between the anchors. */
function brokenLine(anchors: readonly Anchor[]): Curve {
  const corners = anchors.filter(({ value }, k) => k === 0 || value > anchors[k - 1].value);
  return (value) => {
    let next = 1;
    while (next < corners.length - 1 && corners[next].value < value) next++;
    const [from, to] = [corners[next - 1], corners[next]];
    return from.score + (to.score - from.score) * ((value - from.value) / (to.value - from.value));
  };
}

function warpBy(curve: Curve, straight: boolean): Warp {
  const apply = (values: Float64Array): Float64Array => {
    const scores = new Float64Array(values.length);
    for (let i = 0; i < scores.length; i++) {
      scores[i] = Math.max(-LARGEST_SCORE, Math.min(LARGEST_SCORE, curve(values[i])));
    }
    return scores;
  };
  return { straight, apply };
}

/**
 * The line, or the inverse hyperbolic sine bent at either end or in the middle, that comes nearest to the column's
 * normal scores. The scores themselves are a jagged function of the values, and what no regression can follow in
 * them would be left in both x and y as false dependence.
 */
export function warpToNormal(counted: Tally, rows: number): Warp {
  const { distinct } = counted;
  if (distinct.length === 1) return warpBy(() => 0, true);
  const anchors = anchorsOf(counted, rows);
  const [low, middle, high] = [0, ANCHORS >> 1, ANCHORS - 1].map((k) => anchors[k].value);
  // Nearly every row holds one value, so the rest set the scale.
  if (low === high) return warpBy((value) => (value - low) / (distinct[distinct.length - 1] - distinct[0]), true);

  const range = high - low;
  const line = fitCurve((value) => (value - middle) / range, anchors);
  if (line.explained > 1 - WORTHWHILE_GAIN) return warpBy(line.curve, true);
  const best = [distinct[0], middle, distinct[distinct.length - 1]]
    .flatMap((centre) => BENDS.map((bend) => fitCurve((value) => Math.asinh((value - centre) / range / bend), anchors)))
    .reduce((a, b) => (b.explained > a.explained ? b : a), line);
  if (best.explained < WORST_FIT) return warpBy(brokenLine(anchors), false);
  return best.explained > line.explained + WORTHWHILE_GAIN ? warpBy(best.curve, false) : warpBy(line.curve, true);
}
