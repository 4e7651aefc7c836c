import { describe, expect, it } from "vitest";
import { cpuBackend } from "../../linalg/cpu-backend.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { byRow, normals } from "../../simulate/draws.ts";
import { drawRareDesign, type RareDesignName } from "../../simulate/rare/designs.ts";
import { seededRandom } from "../../stats/random.ts";
import { type Table, tableOf } from "../../table/table.ts";
import type { Question } from "../question.ts";
import { TestRunner } from "../runner.ts";
import { rhsic } from "./definition.ts";

const ask = (table: Table, question: Partial<Question>, settings = {}) =>
  new TestRunner(table, rhsic, { backend: cpuBackend, ...settings }).run({ x: "x", y: "y", given: [], ...question });

function askDesign(name: RareDesignName, reference: string | undefined, conditioningSize = 0, settings = {}) {
  const { table, question } = drawRareDesign(name, { rows: 2000, conditioningSize, dependent: true }, seededRandom(0));
  return ask(table, { ...question, reference }, settings);
}

const PERMUTED = { options: { null: "permutation", permutations: 200 } };

describe("rhsic", () => {
  it.each([
    ["bump", "x", 0, /^concentrated where x is between -[01][.\d]* and [01][.\d]* \(\d% of rows\)$/],
    ["bump", undefined, 0, /^concentrated where x is between/],
    ["gate", "q", 0, /^concentrated where q is below 0\.(09|1)\d* \((9|1\d)% of rows\)$/],
    ["gate", "group", 0, /^concentrated where group is A /],
    ["gate", "q", 2, /^concentrated where q is below/],
  ] as const)("finds and places %s by %s, given %i columns", async (name, reference, size, sentence) => {
    const { p, concentration, warning } = await askDesign(name, reference, size);
    expect(p).toBeLessThan(1e-3);
    expect(concentration?.summary).toMatch(sentence);
    expect(concentration?.effectiveRows).toBeLessThan(500);
    expect(warning).toBeUndefined();
  });

  it.each([0, 1])("finds the gate by shuffles, given %i columns", async (size) => {
    const { p } = await askDesign("gate", "q", size, PERMUTED);
    expect(p).toBeGreaterThanOrEqual(1 / 202);
    expect(p).toBeLessThan(0.02);
  });

  it("does not call an ordinary dependence concentrated", async () => {
    const random = seededRandom(0);
    const [x, q] = [normals(500, random), normals(500, random)];
    const table = tableOf({ x, y: x.map((value) => value + random.normal()), q });
    for (const reference of [undefined, "x", "y", "q"]) {
      const { p, concentration } = await ask(table, { reference });
      expect(p).toBeLessThan(1e-12);
      expect(concentration?.summary).toMatch(/^not concentrated/);
    }
  });

  it.each([
    ["x", {}],
    ["q", {}],
    [undefined, {}],
    ["q", PERMUTED],
  ])("holds its level by %s with %j, on a rare event whose chance depends on q", async (reference, settings) => {
    let alarms = 0;
    for (let run = 0; run < 100; run++) {
      const random = seededRandom(run);
      const [x, q] = [normals(200, random), normals(200, random)];
      const y = q.map((value) => Number(value + random.normal() > 2));
      alarms += Number(((await ask(tableOf({ x, y, q }), { reference }, settings)).p ?? 0) < 0.05);
    }
    // A test of exact level exceeds this once in 200 tries.
    expect(alarms).toBeLessThanOrEqual(11);
  });

  it("warns when the reference may be a common effect, and finds nothing once it is shuffled", async () => {
    const random = seededRandom(0);
    const [x, y] = [normals(500, random), normals(500, random)];
    const table = tableOf({ x, y, c: x.map((value, i) => value + y[i] + 0.5 * random.normal()) });
    expect(await ask(table, { reference: "c" })).toMatchObject({ warning: expect.stringContaining("common effect") });
    expect((await ask(table, { reference: "c", shuffleReference: true })).p).toBeGreaterThan(0.01);
  });

  it("gives one answer whatever the pair's order or the reference's units", async () => {
    const { table } = drawRareDesign("gate", { rows: 300, dependent: true }, seededRandom(0));
    const rescaled = table.columns.map((c) =>
      c.name === "q" ? { ...c, values: c.values.map((v) => 1e300 * v ** 3) } : c,
    );
    const { p } = await ask(table, { reference: "q" });
    expect((await ask({ ...table, columns: rescaled }, { x: "y", y: "x", reference: "q" })).p).toBe(p);
  });

  it("answers on few rows, with gaps, with a constant reference and with one that is given", async () => {
    const random = seededRandom(0);
    const [x, y, z] = [0, 1, 2].map(() => normals(14, random));
    const table = tableOf({ x, y, z, flat: byRow(14, () => 1), gappy: z.map((v, i) => (i < 2 ? Number.NaN : v)) });
    for (const settings of [{}, PERMUTED]) {
      for (const question of [{}, { reference: "flat" }, { reference: "gappy" }, { reference: "z", given: ["z"] }]) {
        const result = await ask(table, question, settings);
        expect(result.p).toBeGreaterThan(0.01);
        expect(result.rows).toBe(question.reference === "gappy" ? 12 : 14);
      }
    }
  });

  it("answers when what is given decides whole windows of the reference", async () => {
    const random = seededRandom(0);
    const site = byRow(400, (row) => row % 2);
    const table = tableOf({
      x: site.map((value) => value + random.uniform()),
      y: site.map((value) => value + random.normal()),
      site,
    });
    expect((await ask(table, { given: ["site"], reference: "x" })).p).toBeGreaterThan(0.01);
  });

  it("has no answer when a column is a function of what is given", async () => {
    const random = seededRandom(0);
    const z = normals(200, random);
    const table = tableOf({ x: z.map((value) => 2 * value), y: normals(200, random), z });
    expect((await ask(table, { given: ["z"] })).failure).toContain("x is a function of z");
  });

  it("gives nearly the same p-value in single precision", async () => {
    const single = (matrix: Matrix) => ({ ...matrix, data: matrix.data.map(Math.fround) });
    const backend: typeof cpuBackend = {
      ...cpuBackend,
      evaluate: async (tall) => single(await cpuBackend.evaluate(tall)),
      crossProduct: async (a, b) => single(await cpuBackend.crossProduct(a, b)),
    };
    const { table, question } = drawRareDesign(
      "gate",
      { rows: 500, conditioningSize: 2, dependent: false },
      seededRandom(0),
    );
    for (const reference of ["x", "q"]) {
      const [exact, rounded] = await Promise.all(
        [{}, { backend }].map((settings) => ask(table, { ...question, reference }, settings)),
      );
      expect(rounded.p).toBeCloseTo(exact.p ?? Number.NaN, 2);
    }
  });
});
