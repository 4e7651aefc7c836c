import fc from "fast-check";
import { expect, test } from "vitest";
import { chiSquareTail, gammaTail, normalQuantile, normalTail, weightedChiSquareTail } from "./distributions.ts";

// The expected values are SciPy's.
test("tails keep their relative accuracy far out", () => {
  expect(normalTail(10) / 7.61985302416047e-24).toBeCloseTo(1, 12);
  expect(normalTail(1.96)).toBeCloseTo(0.024997895148220435, 14);
  expect(normalQuantile(1e-9)).toBeCloseTo(-5.9978070150076865, 12);
  expect(chiSquareTail(300, 7) / 6.0496418565564134e-61).toBeCloseTo(1, 11);
  expect(chiSquareTail(11, 12)).toBeCloseTo(0.5289186865258626, 13);
  expect(gammaTail(9, 2.5, 1.7)).toBeCloseTo(0.06018370052976723, 13);
});

test.each([
  [100.5, 100.5, 0.48673432806026745],
  [101, 60, 0.9999991314610684],
  [500, 1170, 5.672146110313853e-109],
  [5000, 5000, 0.49811936596618267],
  [5000, 4900, 0.922055043773486],
  [100000.0, 101000, 0.0008084215129255896],
])("the gamma tail of shape %d at %d", (shape, x, expected) => {
  expect(gammaTail(x, shape) / expected).toBeCloseTo(1, 10);
});

test("the gamma tail has its limits, and no value for a degenerate distribution", () => {
  expect([gammaTail(-1, 2), gammaTail(0, 300), gammaTail(Infinity, 300), gammaTail(1e300, 300)]).toEqual([1, 1, 0, 0]);
  for (const p of [gammaTail(1, 0), gammaTail(NaN, 2), gammaTail(NaN, 300), weightedChiSquareTail(0, [0, 0, 0])]) {
    expect(p).toBeNaN();
  }
});

test("the normal quantile inverts the tail", () => {
  fc.assert(
    fc.property(fc.double({ min: 0, max: 30, noNaN: true }), (z) => {
      expect(normalQuantile(normalTail(z))).toBeCloseTo(-z, 9);
    }),
  );
});

test("equal weights give the chi-square tail exactly", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 900 }), fc.integer({ min: -40, max: 40 }), (terms, exponent) => {
      const weight = 10 ** exponent;
      const cumulants = [terms * weight, 2 * terms * weight ** 2, 8 * terms * weight ** 3];
      expect(weightedChiSquareTail(1.2 * terms * weight, cumulants)).toBeCloseTo(chiSquareTail(1.2 * terms, terms), 10);
    }),
  );
});

test("unequal weights come close to the exact tail", () => {
  // 2χ²₂ + χ²₂ is a sum of two exponential variables.
  const exact = (x) => 2 * Math.exp(-x / 4) - Math.exp(-x / 2);
  for (const x of [10, 15, 21]) expect(weightedChiSquareTail(x, [6, 20, 144]) / exact(x)).toBeCloseTo(1, 1);
});
