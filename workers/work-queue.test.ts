import fc from "fast-check";
import { expect, test } from "vitest";
import { WorkQueue } from "./work-queue.ts";

test("a group goes back to the taker that had it", () => {
  const queue = new WorkQueue();
  const groups = (round) => new Map(["a", "b"].map((group) => [group, [group + round]]));
  queue.add(groups(1));
  expect([queue.take("first", 1), queue.take("second", 1)]).toEqual([["a1"], ["b1"]]);
  queue.add(groups(2));
  expect([queue.take("second", 1), queue.take("first", 1)]).toEqual([["b2"], ["a2"]]);
});

test("an idle taker shares the last group, and an urgent item goes first", () => {
  const queue = new WorkQueue();
  queue.add(new Map([["a", [1, 2, 3, 4, 5]]]));
  expect(queue.take("first", 1)).toEqual([1]);
  expect(queue.take("second", 1)).toEqual([4]);
  queue.addUrgent(9);
  expect(queue.take("first", 3)).toEqual([9]);
});

test("every item is handed out exactly once, and no taker goes away empty while items wait", () => {
  const turns = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 9 })), { minLength: 1 });
  fc.assert(
    fc.property(fc.array(fc.nat(5), { maxLength: 60 }), turns, (groups, takers) => {
      const queue = new WorkQueue();
      for (const [item, group] of groups.entries()) queue.add(new Map([[String(group), [item]]]));
      const taken = [];
      for (let turn = 0; !queue.isEmpty; turn++) {
        const [taker, most] = takers[turn % takers.length];
        const batch = queue.take(taker, most);
        expect(batch.length).toBeGreaterThan(0);
        expect(batch.length).toBeLessThanOrEqual(most);
        taken.push(...batch);
      }
      expect(taken.sort((a, b) => a - b)).toEqual([...groups.keys()]);
    }),
  );
});
