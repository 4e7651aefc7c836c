import { expect, test } from "vitest";
import { cpuBackend } from "../linalg/cpu-backend.ts";
import { tableOf } from "../table/table.ts";
import { TestRunner } from "./runner.ts";

const counting = (gaps = []) => Array.from({ length: 20 }, (_, row) => (gaps.includes(row) ? Number.NaN : row));
const table = tableOf({
  a: counting([0, 1]),
  b: counting(),
  c: counting([1, 2, 3]),
  d: counting(),
  flat: counting().map((row) => Number(row > 1)),
  sparse: counting([...Array(12).keys()]),
});

const runnerOf = (run) =>
  new TestRunner(table, { name: "probe", options: [], load: async () => run }, { backend: cpuBackend });

test("each question gets its own complete rows, and cached work is shared only between equal rows", async () => {
  let computed = 0;
  const runner = runnerOf(async ({ given }, { cached }) => ({
    statistic: cached(["first of b"], () => ++computed && given[0].values[0]),
    p: 0.5,
  }));
  const results = await runner.ask([..."ac", ..."ac"].map((x) => ({ x, y: "d", given: ["b"] })));
  expect(results.map(({ rows, statistic }) => [rows, statistic])).toEqual([
    [18, 2],
    [17, 0],
    [18, 2],
    [17, 0],
  ]);
  expect(computed).toBe(2);
  expect((await runner.run({ x: "a", y: "c", given: ["b"] })).rows).toBe(16);
});

test.each([
  ["too few rows", "sparse", () => ({ statistic: 1, p: 1 }), /only 8 complete rows/],
  ["a column that is constant on them", "flat", () => ({ statistic: 1, p: 1 }), /flat is constant/],
  ["a p-value that is not a number", "b", () => ({ statistic: 1, p: Number.NaN }), /broke down/],
  ["a throw", "b", () => Promise.reject(new Error("singular")), /singular/],
])("%s gives a failure and no p-value", async (_, y, run, cause) => {
  const result = await runnerOf(run).run({ x: "a", y, given: [] });
  expect(result.failure).toMatch(cause);
  expect(result.p).toBeUndefined();
});

test("running out of memory is left to the pool, which can retry", async () => {
  const runner = runnerOf(() => Promise.reject(new RangeError("Array buffer allocation failed")));
  await expect(runner.run({ x: "a", y: "b", given: [] })).rejects.toThrow(RangeError);
});
