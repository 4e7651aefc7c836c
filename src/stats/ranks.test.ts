import fc from "fast-check";
import { expect, test } from "vitest";
import { denseRanks, normalScores, ranks, sortedOrder } from "./ranks.ts";

const tiedValues = fc.array(fc.oneof(fc.double({ noNaN: true }), fc.constantFrom(-1, -0, 0, 1, 1 + Number.EPSILON)), {
  maxLength: 60,
});

test("the order is that of a stable comparison sort", () => {
  fc.assert(
    fc.property(tiedValues, (values) => {
      const expected = [...values.keys()].sort((a, b) => Number(values[a] > values[b]) - Number(values[a] < values[b]));
      expect([...sortedOrder(values)]).toEqual(expected);
    }),
  );
});

test("ranks count the smaller values and half the ties", () => {
  fc.assert(
    fc.property(tiedValues, (values) => {
      const count = (holds) => values.filter(holds).length;
      const expected = values.map((a) => count((b) => b < a) + (count((b) => b === a) + 1) / 2);
      expect([...ranks(values)]).toEqual(expected);
      const distinct = [...new Set(values)];
      const codes = Uint32Array.from(values, (a) => distinct.filter((b) => b < a).length);
      expect(denseRanks(values)).toEqual({ codes, count: distinct.length });
    }),
  );
});

test("normal scores are standardised quantiles, and a constant has none", () => {
  // Φ⁻¹ of 7/8 and 1/8 is ±1.15, and the tie sits at ½.
  const expected = [Math.SQRT2, 0, -Math.SQRT2, 0];
  expect([...normalScores([900, 5, -2, 5])]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
  expect([...normalScores([3, 3, 3])]).toEqual([0, 0, 0]);
});
