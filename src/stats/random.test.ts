import fc from "fast-check";
import { expect, test } from "vitest";
import { chiSquareTail, normalTail } from "./distributions.ts";
import { permutation, seededRandom } from "./random.ts";

const draws = (count, draw) => Array.from({ length: count }, (_, index) => draw(index));

/** Pearson's test that every one of `bins` outcomes is equally likely. */
function expectEven(outcomes, bins) {
  const counts = new Map();
  for (const outcome of outcomes) counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  expect(counts.size).toBe(bins);
  const expected = outcomes.length / bins;
  const statistic = [...counts.values()].reduce((sum, count) => sum + (count - expected) ** 2 / expected, 0);
  expect(chiSquareTail(statistic, bins - 1)).toBeGreaterThan(1e-4);
}

test("the seed and the labels, and only they, fix the stream", () => {
  const start = (key) => draws(3, seededRandom(...key).uniform).join();
  const keys = [[0], [1], [0, "a"], [0, "a", "b"], [0, "b", "a"], [0, "ab"], [0, 1], [0, "1"], [2 ** 32]];
  expect(keys.map(start)).toEqual(keys.map(start));
  expect(new Set(keys.map(start)).size).toBe(keys.length);
});

test("successive draws are even and independent", () => {
  const random = seededRandom(0);
  const pairs = draws(20000, () => 10 * random.integer(10) + Math.floor(10 * random.uniform()));
  expectEven(pairs, 100);
});

test("neighbouring seeds and labels give unrelated streams", () => {
  const first = (...key) => seededRandom(...key).integer(6);
  const triples = draws(8000, (seed) => `${first(seed, "a")}${first(seed, "b")}${first(seed + 1, "a")}`);
  expectEven(triples, 216);
});

test("normal draws are normal", () => {
  const random = seededRandom(0);
  const percentiles = draws(20000, () => Math.floor(100 * normalTail(random.normal())));
  expectEven(percentiles, 100);
});

test("a permutation holds each index once, and every order is as likely", () => {
  fc.assert(
    fc.property(fc.nat(200), fc.nat(), (count, seed) => {
      expect([...permutation(count, seededRandom(seed)).sort()]).toEqual(draws(count, (index) => index));
    }),
  );
  const random = seededRandom(0);
  const orders = draws(6000, () => permutation(4, random).join());
  expectEven(orders, 24);
});
