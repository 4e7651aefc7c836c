import fc from "fast-check";
import { expect, test } from "vitest";
import { countLevels } from "../levels.ts";
import { MOST_LEVELS, poolNeighbours, poolRare } from "./pooling.ts";

const skewedLevels = fc
  .array(fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 900 })), { minLength: 2, maxLength: 40 })
  .map((counts) => ({
    codes: Uint32Array.from(counts.flatMap((count, level) => Array(count).fill(level))),
    count: counts.length,
  }));

test("pooling leaves from two to twelve levels, none of them empty", () => {
  fc.assert(
    fc.property(skewedLevels, (levels) => {
      const [rare, neighbours] = [poolRare(levels), poolNeighbours(levels)];
      for (const pooled of [rare, neighbours]) {
        expect(pooled.count).toBeGreaterThanOrEqual(2);
        expect(pooled.count).toBeLessThanOrEqual(MOST_LEVELS);
        expect(Math.min(...countLevels(pooled))).toBeGreaterThanOrEqual(pooled === rare && pooled.count > 2 ? 5 : 1);
      }
      expect(neighbours.codes.every((code, row) => row === 0 || code >= neighbours.codes[row - 1])).toBe(true);
    }),
  );
});
