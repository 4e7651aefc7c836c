import { inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { askGivenRest } from "../../../fixtures/ask.ts";
import { referenceCases } from "../../../fixtures/reference-cases.ts";
import { cpuBackend } from "../../linalg/cpu-backend.ts";
import { normals } from "../../simulate/draws.ts";
import { gammaTail } from "../../stats/distributions.ts";
import { seededRandom } from "../../stats/random.ts";
import { standardise } from "../../stats/summary.ts";
import { tableOf } from "../../table/table.ts";
import { TestRunner } from "../runner.ts";
import { kciClassic } from "./definition.ts";

test("meets causal-learn's p-values within 0.001", async () => {
  const cases = referenceCases("kciClassic");
  expect(cases).toHaveLength(45);
  const runners = new Map(
    cases.map(({ table }) => [table, new TestRunner(table, kciClassic, { backend: cpuBackend })]),
  );
  for (const { table, question, expected } of cases) {
    const { p, statistic } = await runners.get(table).run(question);
    expect(Math.abs(p - expected.p)).toBeLessThan(0.001);
    expect(statistic / expected.statistic).toBeCloseTo(1, 3);
  }
});

/** The conditional test as its paper writes it, for fewer than 200 rows. */
function denseP({ x, y, ...rest }) {
  const n = x.length;
  const z = Object.values(rest).map((values) => standardise(values));
  const centring = Matrix.eye(n).sub(1 / n);
  function kernel(columns) {
    const distance = (i, j) => columns.reduce((sum, values) => sum + (values[i] - values[j]) ** 2, 0);
    const entries = Array.from(x, (_, i) => Array.from(x, (_, j) => Math.exp(-distance(i, j) / (2.88 * z.length))));
    return centring.mmul(new Matrix(entries)).mmul(centring);
  }
  const r = inverse(kernel(z).add(Matrix.eye(n, n, 1e-3))).mul(1e-3);
  const residual = (columns) => r.mmul(kernel(columns)).mmul(r);
  const m = residual([standardise(x), ...z.map((values) => values.map((v) => v / 2))]).mul(residual([standardise(y)]));
  const variance = 2 * m.norm() ** 2;
  return gammaTail(m.sum(), m.trace() ** 2 / variance, variance / m.trace());
}

const [a, b, c, d, e] = [0, 1, 2, 3, 4].map((index) => normals(91, seededRandom(index)));

test.each([
  ["one given column", { x: a, y: b, z: c }],
  ["a kernel of full rank", { x: a, y: b, c, d, e }],
  ["heavy ties", { x: a.map(Math.sign), y: b, z: c.map(Math.round), w: d.map(Math.round) }],
  ["x a function of Z", { x: c.map(Math.tanh), y: b, z: c }],
  ["both nearly functions of Z", { x: c.map((v, i) => v + a[i] / 1e3), y: c.map((v, i) => v + b[i] / 1e3), z: c }],
  ["an outlier", { x: a.with(0, 1e4), y: b, z: c }],
  ["a constant in Z", { x: a, y: b, z: c.map(() => 7) }],
])("agrees with the dense formula: %s", async (_, columns) => {
  const { p } = await askGivenRest(kciClassic, tableOf(columns));
  expect(Math.abs(p - denseP(columns))).toBeLessThan(1e-4);
});

test("refuses long tables and unordered levels, and points to kci", () => {
  const shape = (levels) => [{ name: "island", type: "categorical", levels }];
  expect(kciClassic.refusal(shape(["a", "b"]), 5000)).toBeUndefined();
  expect(kciClassic.refusal([], 5001)).toMatch(/at most 5,000 rows.*Use kci/);
  expect(kciClassic.refusal(shape(["a", "b", "c"]), 100)).toMatch(/island is categorical.*Use kci/);
});
