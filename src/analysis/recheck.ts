import { SMALLEST_SHOWN_P } from "../base/text.ts";
import { algorithmNamed } from "../discovery/algorithms.ts";
import type { Evidence } from "../discovery/evidence.ts";
import { pairKey } from "../graph/graph.ts";
import type { Question, Tester, TestResult } from "../independence/question.ts";
import type { Settings } from "./settings.ts";
import type { LoggingTester } from "./test-cache.ts";

const LARGEST_ERROR = 0.005;
/** In the tail, an error in the statistic moves log p in proportion to itself. */
const LOG_P_ERROR = 0.03;

/** How far a p-value from single precision may lie from the CPU's. */
export function errorBound(p: number): number {
  return p > 0 ? Math.min(LARGEST_ERROR, p * LOG_P_ERROR * (1 - Math.log(p))) : 0;
}

const tooClose = (p: number, q: number): boolean => Math.abs(p - q) <= errorBound(p) + errorBound(q);

interface Entry {
  readonly askCpu: Tester["ask"];
  readonly question: Question;
  /** The best result so far, and the one that the search was given, once it has been. */
  result: TestResult;
  given?: TestResult;
}

const pOf = ({ p }: TestResult): number => p ?? -1;

/**
 * Makes one search take the decisions that it would on the CPU alone. A search compares each p-value with a few
 * levels, each pair's largest p-value in a batch with its earlier ones, all marginal p-values with one another, and,
 * where orientations conflict, the p-values that separate different pairs. Wherever the GPU's error could turn such a
 * comparison, the CPU does the test again.
 */
export class Rechecker {
  #misled = false;
  readonly #settings: Settings;
  /** A search does not order p-values below this. */
  readonly #floor: number;
  readonly #levels: readonly number[];
  /** True where a result that is not its pair's largest may count, as when two tests' results are mixed. */
  readonly #everyResult: boolean;
  /** The results that the search may compare, by pair. The marginal ones are also together, under "". */
  readonly #contests = new Map<string, Entry[]>();

  constructor(settings: Settings) {
    const { alpha, algorithm, algorithmOptions } = settings;
    const { reweights = false } = algorithmNamed(algorithm);
    this.#settings = settings;
    this.#floor = Math.min(alpha, SMALLEST_SHOWN_P);
    // RD-PC halves the level where it takes two looks.
    this.#levels = [alpha, this.#floor, ...(reweights ? [alpha / 2] : [])];
    this.#everyResult = reweights || algorithmOptions.colliders === "majority";
  }

  /** True when p-values that the finished search used prove to be in the wrong order, so that it must start again. */
  async wasMisled({ conflicts }: Evidence): Promise<boolean> {
    const { alpha, knowledge } = this.#settings;
    // With knowledge, FCI's first round of orientations may have had conflicts of which no record is left.
    if (this.#misled || !(conflicts.length || knowledge)) return this.#misled;
    const separating = [...new Set([...this.#contests.values()].flat())].filter(({ result }) => pOf(result) > alpha);
    await recheck(new Set(closeCalls(separating)));
    return isMisordered(separating);
  }

  guard(tester: Pick<LoggingTester, "ask" | "askCpu">): Tester {
    const { askCpu } = tester;
    if (!askCpu) return tester;
    return {
      ask: async (questions, onResult) => {
        const results = await tester.ask(
          questions,
          (result, index) => this.#nearLevel(result) || onResult?.(result, index),
        );
        const entries = results.map((result, index): Entry => ({ askCpu, question: questions[index], result }));
        const contests = this.#enter(entries);
        const doubtful = entries.filter(({ result }) => this.#nearLevel(result));
        await recheck(new Set([...doubtful, ...contests.flatMap(closeCalls)]));
        for (const [index, entry] of entries.entries()) {
          entry.given = entry.result;
          if (this.#nearLevel(results[index])) onResult?.(entry.result, index);
        }
        this.#misled ||= contests.some(isMisordered);
        return entries.map(({ result }) => result);
      },
    };
  }

  #nearLevel({ p, backend }: TestResult): boolean {
    return (
      backend === "gpu" && (p === undefined || this.#levels.some((level) => Math.abs(p - level) <= errorBound(level)))
    );
  }

  /** Adds a batch's results to the contests in which they may count, and returns those contests. */
  #enter(entries: readonly Entry[]): Entry[][] {
    const tops = new Map<string, number>();
    const keyOf = ({ question }: Entry): string => pairKey(question.x, question.y);
    for (const entry of entries) tops.set(keyOf(entry), Math.max(tops.get(keyOf(entry)) ?? 0, pOf(entry.result)));
    const touched = new Set<Entry[]>();
    for (const entry of entries) {
      const p = pOf(entry.result);
      const leads = this.#everyResult || tooClose(p, tops.get(keyOf(entry)) ?? 0);
      const counts = leads && p + errorBound(p) >= this.#floor;
      for (const key of [...(counts ? [keyOf(entry)] : []), ...(entry.question.given.length ? [] : [""])]) {
        const contest = this.#contests.get(key) ?? [];
        this.#contests.set(key, contest);
        contest.push(entry);
        touched.add(contest);
      }
    }
    return [...touched];
  }
}

const byP = (contest: readonly Entry[]): Entry[] => contest.toSorted((a, b) => pOf(a.result) - pOf(b.result));

/** The GPU's results that lie too close to another to be sure of their order. */
function closeCalls(contest: readonly Entry[]): Entry[] {
  const sorted = byP(contest);
  return sorted.filter(
    ({ result }, place) =>
      result.backend === "gpu" &&
      [sorted[place - 1], sorted[place + 1]].some((other) => other && tooClose(pOf(result), pOf(other.result))),
  );
}

function isMisordered(contest: readonly Entry[]): boolean {
  const sorted = byP(contest);
  return sorted.slice(1).some((entry, place) => {
    const below = sorted[place];
    const gap = pOf(entry.result) - pOf(below.result);
    return Math.sign(pOf(entry.given ?? entry.result) - pOf(below.given ?? below.result)) !== Math.sign(gap);
  });
}

async function recheck(entries: ReadonlySet<Entry>): Promise<void> {
  for (const askCpu of new Set([...entries].map((entry) => entry.askCpu))) {
    const own = [...entries].filter((entry) => entry.askCpu === askCpu);
    const results = await askCpu(own.map(({ question }) => question));
    for (const [index, entry] of own.entries()) entry.result = results[index];
  }
}
