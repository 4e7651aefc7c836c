import type { Backend } from "../../linalg/backend.ts";
import { scaleRows } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import type { Random } from "../../stats/random.ts";
import { localShuffle } from "./local-shuffle.ts";
import type { Look } from "./look.ts";

/** The row indices in one batch of shuffles: 16 MB. */
const BATCH_INDICES = 2 ** 22;
/** A shuffle that ties with the statistic counts against it, in single precision too. */
const TIE_TOLERANCE = 1e-5;

interface PermutationPlan {
  permutations: number;
  /** Where the look's rows lie. A row takes y only from those near it. */
  points: Matrix;
  random: Random;
  backend: Backend;
}

/** The weights stay with x, and y is shuffled. The observed order counts as one shuffle, so p is never 0. */
export async function permutationP({ x, y, weights, statistic }: Look, plan: PermutationPlan): Promise<number> {
  const { permutations, points, random, backend } = plan;
  const shuffle = localShuffle(points);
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
