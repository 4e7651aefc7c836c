import { planKey } from "../src/analysis/test-cache.ts";
import type { TestPlan } from "../src/analysis/test-record.ts";
import type { SplitTest } from "../src/independence/definition.ts";
import type { Question, Tester, TestResult } from "../src/independence/question.ts";
import { testNamed } from "../src/independence/registry.ts";
import { combineParts, type PartResult } from "../src/independence/runner.ts";
import { Lost, type Order, type Pool } from "./pool.ts";

type Report = (result: TestResult) => void;

function orFailure<Answer>(answer: unknown): Answer | { failure: string; rows: number } {
  return answer instanceof Lost ? { failure: answer.message, rows: 0 } : (answer as Answer);
}

function wholeOrder(plan: TestPlan, question: Question, group: string, report: Report): Order {
  return { task: { kind: "test", plan, question }, group, onAnswer: (answer) => report(orFailure(answer)) };
}

function partOrders(test: SplitTest, plan: TestPlan, question: Question, group: string, report: Report): Order[] {
  let left = test.parts(question.given.length, plan.options);
  const parts = new Array<PartResult>(left);
  return Array.from({ length: left }, (_, part) => ({
    task: { kind: "test", plan, question, part },
    group: `${group} ${part}`,
    onAnswer(answer) {
      parts[part] = orFailure(answer);
      if (--left === 0) report(combineParts(test, parts));
    },
  }));
}

/** Asks the pool. Questions with the same conditioning set are one group, since they share most of their work. */
export function poolTester(pool: Pool, plan: TestPlan, signal?: AbortSignal): Tester {
  const definition = testNamed(plan.test);
  const scope = planKey(plan);
  return {
    async ask(questions, onResult) {
      const test = await definition.load();
      const results = new Array<TestResult>(questions.length);
      const orders = questions.flatMap((question, index) => {
        const group = scope + JSON.stringify(question.given);
        const report: Report = (result) => {
          results[index] = result;
          onResult?.(result, index);
        };
        return typeof test === "function"
          ? wholeOrder(plan, question, group, report)
          : partOrders(test, plan, question, group, report);
      });
      await pool.run(orders, signal);
      return results;
    },
  };
}
