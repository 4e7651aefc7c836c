import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { edgesOf, searchOracle } from "../../fixtures/searches.ts";
import { dagToCpdag } from "../graph/equivalence.ts";
import { graphOf } from "../graph/notation.ts";

const cases = JSON.parse(readFileSync("fixtures/reference/equivalence-classes.json", "utf8")).map((entry) => ({
  ...entry,
  truth: graphOf([...entry.observed, ...entry.dag].join(";"), entry.latent),
  expected: edgesOf(entry.expected.join(";")),
}));

test.each(["sepset", "conservative", "majority", "max-p"])(
  "all 310 classes are found with the %s rule",
  async (colliders) => {
    expect(cases).toHaveLength(310);
    for (const { algorithm, truth, expected } of cases) {
      const { graph, evidence, warnings } = await searchOracle(algorithm, truth, { options: { colliders } });
      expect(edgesOf(graph)).toEqual(expected);
      expect([...evidence.conflicts, ...warnings]).toEqual([]);
    }
  },
);

test("they are also found when the search does not know that its tester is an oracle", async () => {
  for (const { algorithm, truth, expected } of cases) {
    expect(edgesOf((await searchOracle(algorithm, truth, { oracle: undefined })).graph)).toEqual(expected);
  }
});

test("a DAG's class is found without a search", () => {
  for (const { truth, expected } of cases.filter(({ algorithm }) => algorithm === "pc")) {
    expect(edgesOf(dagToCpdag(truth))).toEqual(expected);
  }
});
