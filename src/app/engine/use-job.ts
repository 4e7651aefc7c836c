import { useEffect, useState } from "react";
import type { JobInput, JobName, JobOutput } from "../../../workers/jobs.ts";
import { messageOf } from "../../base/errors.ts";
import { useWorkspace } from "../store/workspace.ts";

interface JobState<Output> {
  value?: Output;
  error?: string;
}

/**
 * A job's answer for the open table. Both fields are absent while it runs, and when there is no table or no columns.
 * The input must survive JSON. An answer to an earlier request is never shown.
 */
export function useJob<Name extends JobName>(
  name: Name,
  columns: readonly string[] | undefined,
  input: JobInput<Name>,
): JobState<JobOutput<Name>> {
  const engine = useWorkspace((state) => state.data?.engine);
  const request = columns && JSON.stringify({ name, columns, input });
  const [answer, setAnswer] = useState<{ engine: unknown; request: string; state: JobState<JobOutput<Name>> }>();
  useEffect(() => {
    if (!engine || !request) return;
    // A job is brief, and aborting would end its worker, so a stale one is left to finish unheard.
    let wanted = true;
    const asked = JSON.parse(request);
    const settle = (state: JobState<JobOutput<Name>>): void => {
      if (wanted) setAnswer({ engine, request, state });
    };
    engine.job<Name>(asked.name, asked.columns, asked.input).then(
      (value) => settle({ value }),
      (error) => settle({ error: messageOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [engine, request]);
  return answer && answer.engine === engine && answer.request === request ? answer.state : {};
}
