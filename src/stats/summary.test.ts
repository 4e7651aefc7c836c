import { expect, test } from "vitest";
import { mean, quantile, standardDeviation, standardise } from "./summary.ts";

test.each([1, 1e-200, 1e200])("standardising works in units of %d", (unit) => {
  const values = [2, 4, 4, 4, 5, 5, 7, 9].map((value) => value * unit);
  expect(mean(values) / unit).toBeCloseTo(5, 12);
  expect(standardDeviation(values, 8) / unit).toBeCloseTo(2, 12);
  expect(standardise(values)[7]).toBeCloseTo(4 / Math.sqrt(32 / 7), 12);
});

test("a constant standardises to exact zeros", () => {
  expect([...standardise([0.1, 0.1, 0.1])]).toEqual([0, 0, 0]);
});

test("quantiles interpolate between sorted values", () => {
  expect([0, 0.25, 0.5, 1].map((share) => quantile([10, 2, 1, 30], share))).toEqual([1, 1.75, 6, 30]);
});
