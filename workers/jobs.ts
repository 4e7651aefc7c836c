import { InputError, isInputError, isOutOfMemory, messageOf } from "../src/base/errors.ts";
import type { Backend } from "../src/linalg/backend.ts";
import type { Table } from "../src/table/table.ts";

/** Work on a table other than a test. The table holds only the columns that the caller named. */
type Job = (table: Table, input: never, backend: Backend) => unknown;

/** Every job, each loaded on demand. */
const JOBS = {
  effect: async () => (await import("../src/effects/effect.ts")).effectOnTable,
  pairPlot: async () => (await import("../src/analysis/pair-plot/pair-plot.ts")).pairPlot,
  profile: async () => (await import("../src/analysis/column-profile.ts")).profileColumns,
  warnings: async () => (await import("../src/table/warnings.ts")).tableWarnings,
  weightedScatter: async () => (await import("../src/analysis/pair-plot/weighted-scatter.ts")).weightedScatter,
} satisfies Record<string, () => Promise<Job>>;

export type JobName = keyof typeof JOBS;
type JobNamed<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type JobInput<Name extends JobName> =
  Parameters<JobNamed<Name>> extends [unknown, infer Input, ...unknown[]] ? Input : undefined;
export type JobOutput<Name extends JobName> = Awaited<ReturnType<JobNamed<Name>>>;

/** A job's own errors travel as answers, so that the pool does not take them for a broken worker. */
export type JobAnswer = { value: unknown } | { error: string; refused: boolean };

export async function runJob(name: JobName, table: Table, input: unknown, backend: Backend): Promise<JobAnswer> {
  try {
    const job: Job = await JOBS[name]();
    return { value: await job(table, input as never, backend) };
  } catch (error) {
    if (isOutOfMemory(error)) throw error;
    return { error: messageOf(error), refused: isInputError(error) };
  }
}

export function valueOfJob<Name extends JobName>(answer: JobAnswer): JobOutput<Name> {
  if ("error" in answer) throw answer.refused ? new InputError(answer.error) : new Error(answer.error);
  return answer.value as JobOutput<Name>;
}
