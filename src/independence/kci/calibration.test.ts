import { expect, test } from "vitest";
import { askGivenRest } from "../../../fixtures/ask.ts";
import { byRow, normals } from "../../simulate/draws.ts";
import { CORE_DESIGNS, drawDesign, FURTHER_DESIGNS } from "../../simulate/independence-designs.ts";
import { type Random, seededRandom } from "../../stats/random.ts";
import { type Table, tableOf } from "../../table/table.ts";
import { kci } from "./definition.ts";

async function rejected(tables: Table[], level = 0.05) {
  let count = 0;
  for (const table of tables) count += Number(((await askGivenRest(kci, table)).p ?? 0) < level);
  return count / tables.length;
}

function tablesOf(designs: typeof CORE_DESIGNS, strength: number, runs: number) {
  return designs.flatMap((design) =>
    Array.from({ length: runs }, (_, run) => {
      const size = { rows: 500, conditioningSize: [1, 3, 5][run % 3], strength };
      return drawDesign(design, size, seededRandom(run, design)).table;
    }),
  );
}

test("holds its level on every kind of design", async () => {
  // Over 306 tables, these bounds are about three standard errors from 0.05.
  const share = await rejected(tablesOf([...CORE_DESIGNS, ...FURTHER_DESIGNS], 0, 18));
  expect(share).toBeGreaterThan(0.012);
  expect(share).toBeLessThan(0.087);
});

test("holds its level on a tiny table with nothing given", async () => {
  const random = seededRandom(0);
  const tables = Array.from({ length: 300 }, () => tableOf({ x: normals(15, random), y: normals(15, random) }));
  expect(await rejected(tables)).toBeLessThan(0.087);
});

test("has power on the core designs", async () => {
  expect(await rejected(tablesOf(CORE_DESIGNS, 0.5, 9))).toBeGreaterThan(0.75);
});

/** Each gives z, and x or y from z. A test that cannot cope rejects most of the time. */
const TRAPS: Record<string, [cause: (random: Random) => number, effect: (z: number, random: Random) => number]> = {
  "a jump": [(random) => random.normal(), (z, random) => 3 * Number(z > 0.3) + random.normal()],
  "a very close fit": [(random) => random.normal(), (z, random) => z + 0.02 * random.normal()],
  "a close fit to a skewed cause": [(random) => Math.exp(random.normal()), (z, random) => z + 0.1 * random.normal()],
  "hundreds of sites": [(random) => random.integer(500), (z, random) => Math.sin(z * z) + random.normal() / 2],
  "two rare events": [(random) => random.normal(), (_, random) => Number(random.uniform() < 0.02)],
};

test.each(Object.entries(TRAPS))("is not fooled by %s", async (name, [cause, effect]) => {
  const rows = 2000;
  const tables = Array.from({ length: 20 }, (_, run): Table => {
    const random = seededRandom(run, name);
    const z = byRow(rows, () => cause(random));
    const columns = ["x", "y", "z"].map((label) => ({
      name: label,
      type: "continuous" as const,
      values: label === "z" ? z : z.map((value) => effect(value, random)),
    }));
    return { rows, columns, warnings: [] };
  });
  expect(await rejected(tables)).toBeLessThanOrEqual(0.2);
});

test("a fine pattern in several columns of Z is fitted again, and one that is too sharp is named", async () => {
  const [a, b, c, d, e, f] = [0, 1, 2, 3, 4, 5].map((seed) => normals(4000, seededRandom(seed)));
  const sharing = (pattern: (row: number) => number) => {
    const [x, y] = [e, f].map((noise) => noise.map((value, row) => pattern(row) + value / 3));
    return askGivenRest(kci, tableOf({ x, y, a, b, c, d }));
  };
  expect((await sharing((row) => Math.sin(a[row] * b[row] + c[row] + d[row]))).p).toBeGreaterThan(0.001);
  expect((await sharing((row) => Math.sign(a[row] * b[row]))).warning).toMatch(/more sharply than the test can follow/);
});
