import * as v from "valibot";
import { checkQuestion, columnsFor, questionOf } from "../../src/effects/question.ts";
import { type Effect, type EffectQuestion, questionSchema } from "../../src/effects/record.ts";
import { type Graph, graphSchema } from "../../src/graph/graph.ts";
import type { Table } from "../../src/table/table.ts";
import { checkCall } from "./check-call.ts";
import { withSession } from "./with-session.ts";

export interface EffectOptions extends EffectQuestion {
  /** Gives the adjustment set, or checks the one in `adjust`. */
  graph?: Graph;
  signal?: AbortSignal;
}

const optionsSchema = v.object({
  ...questionSchema.entries,
  graph: v.optional(graphSchema),
  signal: v.optional(v.instance(AbortSignal)),
});

/** What happens to the outcome if the treatment is set, estimated on a worker thread. */
export async function estimateEffect(table: Table, options: EffectOptions): Promise<Effect> {
  checkCall(table, options, optionsSchema);
  checkQuestion(options);
  const { graph, signal } = options;
  const question = questionOf(options);
  return withSession(table, 1, (session) =>
    session.job("effect", columnsFor(question, table, graph), { question, graph }, signal),
  );
}
