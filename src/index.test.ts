import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";
import { json, referenceFile } from "../fixtures/sepset.ts";

const file = referenceFile("continuous-150.csv");
const table = await library.readTable(readFileSync(file));

test("the library gives the command line's analysis, and reports progress", async () => {
  const stages = [];
  const analysis = await library.discover(table, { algorithm: "fci", onProgress: ({ stage }) => stages.push(stage) });
  const { graph, evidence } = json(["discover", file, "--algorithm", "fci"]);
  expect({ graph: analysis.graph, evidence: analysis.evidence }).toEqual({ graph, evidence });
  expect(new Set(stages).size).toBeGreaterThan(1);
  expect(library.parseAnalysis(library.formatAnalysis(analysis)).analysis).toEqual(analysis);
  expect(library.parseGraph(library.formatGraph(graph, "dagitty")).edges).toHaveLength(graph.edges.length);
});

test("a signal stops a run with its reason", async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error("enough"));
  await expect(library.discover(table, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
});

test.each([
  [() => library.discover(table, { alpha: 2 }), /Alpha/],
  [() => library.discover(table, { algoritm: "fci" }), /no option "algoritm"/],
  [() => library.discover(table, { knowledge: { forbidden: [] } }), /knowledge.tiers is missing/],
  [() => library.discover(table, { dropIncomplete: "no" }), /dropIncomplete must be boolean/],
  [() => library.discover(Promise.resolve(table)), /await readTable/],
  [() => library.readTable(readFileSync(file), { missingCodes: ["-999"] }), /no option "missingCodes"/],
  [async () => library.formatGraph({ graph: {} }, "dot"), /analysis.graph/],
])("bad call %# rejects with an InputError", async (call, message) => {
  const error = await call().catch((reason) => reason);
  expect(error).toBeInstanceOf(library.InputError);
  expect(error.message).toMatch(message);
});
