import { InputError } from "../src/base/errors.ts";

/** A job's own errors travel as answers, so that the pool does not take them for a broken worker. */
export type JobAnswer = { value: unknown } | { error: string; refused: boolean };

export function valueOfJob(answer: JobAnswer): unknown {
  if ("error" in answer) throw answer.refused ? new InputError(answer.error) : new Error(answer.error);
  return answer.value;
}
