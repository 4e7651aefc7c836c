import { ByteCache } from "../src/base/byte-cache.ts";
import type { OptionValues } from "../src/base/options.ts";
import type { Question } from "../src/independence/question.ts";
import { testNamed } from "../src/independence/registry.ts";
import { TestRunner } from "../src/independence/runner.ts";
import { cpuBackend } from "../src/linalg/cpu-backend.ts";
import { type Random, seededRandom } from "../src/stats/random.ts";
import type { Table } from "../src/table/table.ts";
import { rejectionRate } from "./harness.ts";

const CACHE_BYTES = 2 ** 28;

/** Runners of any test on one table. They share a cache, so that each regression is fitted once for all of them. */
export function runnersOn(table: Table, seed: number): (test: string, options?: OptionValues) => TestRunner {
  const shared = { cache: new ByteCache(CACHE_BYTES), key: "" };
  return (test, options) => new TestRunner(table, testNamed(test), { backend: cpuBackend, seed, options, shared });
}

export type Drawn = { table: Table; question: Question };
export type Method = (drawn: Drawn, runner: ReturnType<typeof runnersOn>) => Promise<{ p?: number }>;

export function test(name: string, reference?: string): Method {
  return ({ question }, runner) => runner(name).run({ ...question, reference });
}

/** Each method's power on the same tables. A failure counts as a miss. */
export async function power(
  label: string,
  draw: (random: Random) => Drawn,
  methods: Method[],
  runs: number,
): Promise<number[]> {
  const pValues = methods.map((): number[] => []);
  for (let run = 0; run < runs; run++) {
    const drawn = draw(seededRandom(run, "power", label));
    const runner = runnersOn(drawn.table, run);
    for (const [index, method] of methods.entries()) pValues[index].push((await method(drawn, runner)).p ?? 1);
  }
  return pValues.map((ps) => rejectionRate(ps));
}
