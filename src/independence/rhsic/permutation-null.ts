import type { Backend } from "../../linalg/backend.ts";
import { scaleRows } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../stats/random.ts";
import { sortedOrder } from "../../stats/ranks.ts";
import { localShuffle } from "./local-shuffle.ts";
import type { Look } from "./look.ts";

/** Large enough to shuffle in, and small enough that the weights within it are alike. */
const STRATUM_ROWS = 25;
/** The row indices in one batch of shuffles: 16 MB. */
const BATCH_INDICES = 2 ** 22;
/** A shuffle that ties with the statistic counts against it, in single precision too. */
const TIE_TOLERANCE = 1e-5;

/** Groups of rows with similar weights, from the heaviest down. */
function strataByWeight(weights: Float64Array): Uint32Array[] {
  const order = sortedOrder(weights).reverse();
  const count = Math.max(1, Math.floor(order.length / STRATUM_ROWS));
  const edge = (index: number): number => Math.round((index * order.length) / count);
  return Array.from({ length: count }, (_, index) => order.subarray(edge(index), edge(index + 1)));
}

export interface PermutationPlan {
  permutations: number;
  /** The coordinates of Z on the look's rows. */
  points: Matrix;
  /** y may depend on a third reference under the null, so it then moves only among rows of similar weight. */
  stratify: boolean;
  random: Random;
  backend: Backend;
}

/** The weights stay with x, and y is shuffled. The observed order counts as one shuffle, so p is never 0. */
export async function permutationP({ x, y, weights, statistic }: Look, plan: PermutationPlan): Promise<number> {
  const { permutations, points, stratify, random, backend } = plan;
  const shuffle = localShuffle(stratify ? strataByWeight(weights) : [Uint32Array.from(weights.keys())], points);
  const weightedX = scaleRows(x, weights);
  const batch = Math.ceil(BATCH_INDICES / x.rows);
  let asLarge = 1;
  for (let done = 0; done < permutations; done += batch) {
    const orders = Array.from({ length: Math.min(batch, permutations - done) }, () => shuffle(random));
    const norms = await backend.permutedNorms(weightedX, y, orders);
    asLarge += norms.filter((norm) => norm >= statistic * (1 - TIE_TOLERANCE)).length;
  }
  return asLarge / (permutations + 1);
}
