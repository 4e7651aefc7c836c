import { countOf } from "../base/text.ts";
import { type Pair, Skeleton } from "./pairs.ts";
import type { SearchRequest } from "./search.ts";
import type { Pools } from "./subsets.ts";
import { poolsFor, runTrials, type Trial, trialOf } from "./trials.ts";

const NO_POOLS: Pools = [[], []];

/**
 * Looks for a set that separates each pair, smallest first. The trials of one size are all drawn up before any is
 * run, which is what makes the search stable.
 */
export async function separateBySize(
  skeleton: Skeleton,
  pairs: readonly Pair[],
  stage: (size: number) => string,
  trial: (pair: Pair, size: number) => Trial = (pair, size) =>
    trialOf(pair, size ? poolsFor(skeleton, pair) : NO_POOLS, size),
): Promise<void> {
  const { maxDepth = Number.POSITIVE_INFINITY } = skeleton.request;
  let open = pairs;
  for (let size = 0; open.length && size <= maxDepth; size++) {
    const answered = new Set<Pair>();
    const failed = new Set<Pair>();
    const trials = open.map(
      (pair): Trial => ({
        ...trial(pair, size),
        onResult: (_, { p }) => (p === undefined ? failed : answered).add(pair),
      }),
    );
    await runTrials(skeleton, stage(size), trials);
    // Where every set of one size fails, for want of rows, the many larger sets would fail too.
    open = trials
      .filter(({ pair, count }) => count > 0 && !skeleton.separation(pair) && (answered.has(pair) || !failed.has(pair)))
      .map(({ pair }) => pair);
  }
}

/** The adjacency search of PC-stable (Colombo and Maathuis 2014). */
export async function findSkeleton(request: SearchRequest): Promise<Skeleton> {
  const skeleton = new Skeleton(request);
  await separateBySize(skeleton, skeleton.standing(), (size) =>
    size ? `Testing pairs given ${countOf(size, "column")}` : "Testing pairs",
  );
  return skeleton;
}

/** Pairs whose edge is forbidden are not tested until an orientation needs their separating set. */
export async function separateForbidden(skeleton: Skeleton, pairs: readonly Pair[]): Promise<void> {
  const untested = new Set(pairs.filter(({ tests }) => tests === 0));
  await separateBySize(skeleton, [...untested], () => "Testing pairs with no edge allowed");
}
