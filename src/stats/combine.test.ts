import { expect, test } from "vitest";
import { cauchyCombination, softmax } from "./combine.ts";

test("the Cauchy combination follows its formula and keeps equal p-values", () => {
  const quantile = (p) => Math.tan(Math.PI * (0.5 - p));
  const expected = 0.5 - Math.atan(0.8 * quantile(0.03) + 0.2 * quantile(0.7)) / Math.PI;
  expect(cauchyCombination([0.03, 0.7], [0.8, 0.2])).toBeCloseTo(expected, 14);
  for (const p of [1e-200, 0.05, 0.5, 0.9]) expect(cauchyCombination([p, p]) / p).toBeCloseTo(1, 12);
});

test("a p-value of 1 does not cancel strong evidence", () => {
  expect(cauchyCombination([1e-8, 1]) / 2e-8).toBeCloseTo(1, 4);
  expect(cauchyCombination([0, 1])).toBeLessThan(1e-290);
});

test("softmax survives logarithms whose exponentials underflow", () => {
  expect(softmax([-1e6, -1e6 + Math.log(3), -2e6])).toEqual([0.25, 0.75, 0].map((share) => expect.closeTo(share, 9)));
});
