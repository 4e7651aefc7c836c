import fc from "fast-check";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { AWKWARD_NAMES, damaged, resultOrRefusal } from "../../../fixtures/arbitraries.ts";
import { knowing, searchOracle } from "../../../fixtures/searches.ts";
import { Constraints, contradictionsIn } from "./constraints.ts";
import { knowledgeSchema } from "./knowledge.ts";
import { formatKnowledge, parseKnowledge } from "./knowledge-file.ts";

const COLUMNS = ["age", "sex", "diet", "sport", "weight", "bp_1", "bp_2", "heart rate"];
const read = (text) => parseKnowledge(text, COLUMNS);
const SAMPLES = [
  "/knowledge\naddtemporal\n\n1*  age sex\n2  diet sport\n3  weight\n\nforbiddirect\nsport diet\n\nrequiredirect",
  '# trial\r\nrequiredgroup\r\ndiet sport\r\nweight\r\nforbiddirect\r\nbp_* "heart rate"\r\naddtemporal\r\n0*- age\r\n',
];

describe("reading", () => {
  test("tiers, forbidden and required directions", () => {
    const expected = knowing({ tiers: "age sex | diet sport | weight", forbidden: "sport --> diet" });
    expected.tiers[0].noEdgesWithin = true;
    expect(read(SAMPLES[0])).toEqual({ knowledge: expected, warnings: [] });
    expect(parseKnowledge(`\uFEFF${SAMPLES[0]}`).knowledge).toEqual(expected);
  });

  test("groups, wildcards, quotes, comments and sections in any order", () => {
    expect(read(SAMPLES[1]).knowledge).toEqual({
      tiers: [{ variables: ["age"], noEdgesWithin: true, causesOnlyNext: true }],
      forbidden: ["bp_1", "bp_2"].map((from) => ({ from, to: "heart rate" })),
      required: ["diet", "sport"].map((from) => ({ from, to: "weight" })),
    });
  });

  test("tiers go by number, and a name listed twice ends in the last tier given", () => {
    const { knowledge, warnings } = read("addtemporal\n900000 diet s*t,heart.rate\n0 age diet");
    expect(knowledge.tiers).toEqual([{ variables: ["diet", "age"] }, { variables: ["sport", "heart rate"] }]);
    expect(warnings).toEqual([expect.stringMatching(/^diet is listed in more than one tier/)]);
  });

  test("a required line is an exception to a wildcard, but contradicts the same direction forbidden by name", () => {
    expect(contradictionsIn(read("forbiddirect\n* weight\nrequiredirect\ndiet weight").knowledge)).toEqual([]);
    expect(contradictionsIn(read("forbiddirect\ndiet weight\nrequiredirect\ndiet weight").knowledge)).toHaveLength(1);
  });

  test("a name that is no column is reported", () => {
    expect(read("addtemporal\n1 age Sex").warnings).toEqual([
      expect.stringMatching(/names "Sex", but there is no such/),
    ]);
  });

  test.each([
    ["", /is empty/],
    ["age,sex\n1,2", /Line 1 .* expected a section/],
    ["addtemporal\nage sex", /Line 2 .* starts with its number/],
    ["forbiddirect\n\nheart rate age", /Line 3 .* two names a line/],
    ["requiredgroup\nage sex", /no line of effects/],
    ['addtemporal\n1 "heart rate', /never closed/],
    ["addtemporal\n1 x y", /"x" and "y", but there is no such column/],
  ])("%j is refused", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  test("damaged files give knowledge or a clear refusal", () => {
    const property = fc.property(fc.oneof(damaged(SAMPLES), fc.string()), fc.boolean(), (text, withTable) => {
      const result = resultOrRefusal(() => parseKnowledge(text, withTable ? COLUMNS : undefined));
      if (result) expect(contradictionsIn(v.parse(knowledgeSchema, result.knowledge))).toBeInstanceOf(Array);
    });
    fc.assert(property, { numRuns: 1000 });
  });
});

test("written knowledge reads back with the same meaning, whatever the names", () => {
  const name = fc.oneof(
    fc.constantFrom(...AWKWARD_NAMES, "#", "//", "a*", "forbiddirect"),
    fc.string({ minLength: 1 }),
  );
  const names = fc.uniqueArray(name, { minLength: 5, maxLength: 5 });
  const property = fc.property(names, fc.boolean(), fc.boolean(), (columns, noEdgesWithin, causesOnlyNext) => {
    const [a, b, c, d, e] = columns;
    const knowledge = {
      tiers: [{ variables: [a, b], noEdgesWithin, causesOnlyNext }, { variables: [] }, { variables: [c] }],
      forbidden: [{ from: d, to: e }],
      required: [{ from: e, to: a }],
    };
    const meaning = (constraints) =>
      columns.flatMap((x) => columns.map((y) => [constraints.forbids(x, y), constraints.requires(x, y)]));
    const text = formatKnowledge(knowledge);
    expect(text).not.toMatch(/^\d+\*?-/m);
    for (const table of [columns, undefined]) {
      expect(meaning(new Constraints(parseKnowledge(text, table).knowledge))).toEqual(
        meaning(new Constraints(knowledge)),
      );
    }
  });
  fc.assert(property);
});

test.each([
  [{ required: "a --> b", forbidden: "a --> b" }, "a → b is required, but a → b is forbidden."],
  [{ required: "b --> a", tiers: "a | b" }, "b → a is required, but b is in a later tier than a."],
  [{ required: "b --> c --> a", tiers: "a | b" }, "b → c → a is required, but b is in a later tier than a."],
  [{ required: "a --> b --> a" }, "Both a → b and b → a are required."],
  [{ required: "a --> b --> c --> a" }, "The required edges a → b → c → a form a cycle."],
  [{ required: "a --> a" }, "a → a is required, but nothing causes itself."],
  [{ tiers: "a | b a" }, "a is in both tier 1 and tier 2."],
])("%j is refused before any test", async (statements, message) => {
  const tester = { ask: () => expect.unreachable() };
  await expect(searchOracle("pc", "a; b; c", { knowledge: knowing(statements), tester })).rejects.toThrow(message);
});
