import fc from "fast-check";
import { expect, test } from "vitest";
import { fromColumns } from "../../linalg/matrix.ts";
import { normals } from "../../simulate/draws.ts";
import { seededRandom } from "../../stats/random.ts";
import { mean } from "../../stats/summary.ts";
import { drawPartition } from "./partition.ts";

test("every row is in one block, and no block is too small", () => {
  const sizes = [400, 4, 30].map((max) => fc.integer({ min: 1, max }));
  fc.assert(
    fc.property(...sizes, fc.nat(), (rows, columns, count, seed) => {
      const random = seededRandom(seed);
      const points = fromColumns(Array.from({ length: columns }, () => normals(rows, random).map((v) => v ** 5)));
      const blocks = drawPartition(points, count, 20, random);
      expect(blocks.length).toBeLessThanOrEqual(count);
      expect(blocks.flatMap((block) => [...block]).sort((a, b) => a - b)).toEqual([...Array(rows).keys()]);
      expect(Math.min(...blocks.map((block) => block.length))).toBeGreaterThanOrEqual(Math.min(20, rows));
    }),
  );
});

test("rows in one block are alike", () => {
  const random = seededRandom(0);
  const z = normals(5000, random);
  const blocks = drawPartition(fromColumns([z]), 20, 20, random);
  const between = blocks.reduce((sum, rows) => sum + rows.length * mean([...rows].map((row) => z[row])) ** 2, 0);
  // Blocks drawn without regard to z would explain 20 / 5000 of its variance.
  expect(between / z.length).toBeGreaterThan(0.15);
});
