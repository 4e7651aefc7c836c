import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteCache } from "./byte-cache.ts";

test("drops what was used longest ago", () => {
  const cache = new ByteCache(25_000);
  const computed = [];
  for (const key of "abacab") cache.get(key, () => computed.push(key) && { nested: [new Uint8Array(10_000)] });
  expect(computed.join("")).toBe("abcb");
});

test("never holds more than its budget", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(9), fc.nat(4000))), (uses) => {
      const cache = new ByteCache(3000);
      for (const [key, size] of uses) {
        cache.get(key, () => new Uint8Array(size));
        expect(cache.bytes).toBeLessThanOrEqual(3000);
      }
    }),
  );
});

test("shares a promise in flight, and forgets one that rejects", async () => {
  const cache = new ByteCache(1000);
  const first = cache.get("key", () => Promise.reject(new Error("no")));
  expect(cache.get("key", () => Promise.resolve(1))).toBe(first);
  await expect(first).rejects.toThrow("no");
  expect(await cache.get("key", () => Promise.resolve(2))).toBe(2);
});
