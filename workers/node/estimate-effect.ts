import { checkQuestion, columnsFor, questionOf } from "../../src/effects/question.ts";
import type { Effect, EffectQuestion } from "../../src/effects/record.ts";
import type { Graph } from "../../src/graph/graph.ts";
import type { Table } from "../../src/table/table.ts";
import { withSession } from "./with-session.ts";

export interface EffectOptions extends EffectQuestion {
  /** Gives the adjustment set, or checks the one in `adjust`. */
  graph?: Graph;
  signal?: AbortSignal;
}

/** What happens to the outcome if the treatment is set, estimated on a worker thread. */
export async function estimateEffect(table: Table, options: EffectOptions): Promise<Effect> {
  checkQuestion(options);
  const { graph, signal } = options;
  const question = questionOf(options);
  return withSession(table, 1, (session) =>
    session.job("effect", columnsFor(question, table, graph), { question, graph }, signal),
  );
}
