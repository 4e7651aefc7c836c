import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectRefusal, json, output, scratchFiles, sepset } from "../../fixtures/sepset.ts";
import { tokenOf } from "../graph/formats/edges.ts";
import { simulateCsv } from "../simulate/examples.ts";
import { seededRandom } from "../stats/random.ts";

const write = scratchFiles();
const drawRow = ({ normal }) => {
  const [a, b] = [normal(), normal()];
  const c = a + b + 0.7 * normal();
  return { a, b, c, d: c + normal() };
};
const csvOf = (seed) => simulateCsv({ rows: 300, drawRow }, seededRandom(seed));
const file = write("collider.csv", csvOf(0));
const edgesOf = ({ graph }) => graph.edges.map(({ from, to, marks }) => `${from} ${tokenOf(marks)} ${to}`).sort();

test("the defaults find a collider, with the same file from any number of workers", () => {
  const flags = ["discover", file, "--alpha", "0.01", "--format", "json", "--workers"];
  const text = output([...flags, "1"]);
  expect(edgesOf(JSON.parse(text))).toEqual(["a --> c", "b --> c", "c --> d"]);
  expect(output([...flags, "3"])).toBe(text);
});

test("a misspelt name in the knowledge is warned of once, and in the result", () => {
  const knowledge = write("misspelt.txt", "addtemporal\n1 a\n2 c Dee\n");
  const flags = ["--test", "fisher-z", "--columns", "a", "--columns", "c,d", "--knowledge", knowledge];
  const { stdout, stderr } = sepset(["discover", file, ...flags, "--format", "json"]);
  expect(JSON.parse(stdout)).toMatchObject({
    graph: { nodes: ["a", "c", "d"] },
    warnings: [expect.stringMatching(/"Dee"/)],
  });
  expect(stderr.match(/"Dee"/g)).toHaveLength(1);
});

test("dropping many incomplete rows is warned of", () => {
  const gappy = readFileSync(file, "utf8")
    .split("\n")
    .map((line, row) =>
      row % 7 === 1 ? line.replace(/^[^,]+/, "") : row % 7 === 2 ? line.replace(/[^,]+$/, "") : line,
    );
  const { warnings } = json(["discover", "-", "--test", "fisher-z", "--drop-incomplete"], gappy.join("\n"));
  expect(warnings).toEqual([expect.stringMatching(/^Dropping incomplete rows left/)]);
});

test("too few permutations for the level are refused, where they would remove every edge", () => {
  const flags = ["--test", "rhsic", "--null", "permutation", "--alpha", "0.0001"];
  expectRefusal(["discover", file, ...flags], /2000 permutations are too few.*at least 20000/);
});

test("columns, knowledge and an export format apply", () => {
  const knowledge = write("knowledge.txt", "/knowledge\naddtemporal\n1 d\n2 c\n");
  const flags = ["--test", "fisher-z", "--columns", "c,d", "--knowledge", knowledge, "--format", "tetrad"];
  expect(output(["discover", file, ...flags])).toContain("1. d --> c");
});

test("an oracle with a hidden node gives its PAG", () => {
  const edges = ["A --> B", "L --> B", "L --> C", "D --> C"].map((edge, index) => `${index + 1}. ${edge}`);
  const truth = write("truth.txt", `Graph Nodes:\nA;B;C;D;(L)\n\nGraph Edges:\n${edges.join("\n")}\n`);
  expect(edgesOf(json(["discover", "--oracle", truth, "--algorithm", "fci"]))).toEqual([
    "A o-> B",
    "B <-> C",
    "D o-> C",
  ]);
});

describe("shards", () => {
  const flags = ["--test", "fisher-z", "--resamples", "7", "--workers", "1"];
  const shard = (place, table = file, ...more) => output(["discover", table, ...flags, "--shard", place, ...more]);
  const [first, second, third] = [1, 2, 3].map((index) => write(`${index}.json`, shard(`${index}/3`)));

  test("merge, in any order, to exactly the unsharded result", () => {
    const whole = output(["discover", file, ...flags, "--format", "json"]);
    expect(JSON.parse(whole).stability.runs).toBe(7);
    expect(output(["merge", third, first, second, "--format", "json"])).toBe(whole);
  });

  test("are refused when missing, repeated, mismatched or cut off", () => {
    const withThird = (content) => ["merge", first, second, write("other.json", content)];
    expectRefusal(["merge", first, third], /Shard 2 of 3 is missing/);
    expectRefusal(["merge", first, second, third, second], /Shard 2 is repeated/);
    expectRefusal(withThird(shard("3/3", file, "--seed", "1")), /differ in seed/);
    expectRefusal(withThird(shard("3/3", write("another.csv", csvOf(1)))), /different tables/);
    expectRefusal(withThird(shard("3/3").slice(0, 200)), /other\.json: It is not complete JSON/);
  });
});

test.each([
  [["missing.csv"], /no such file/],
  [[], /a table or --oracle/],
  [[file, "--alpha", "5"], /Alpha must lie between 0 and 1/],
  [[file, "--max-depth", "deep"], /must be a number/],
  [[file, "--columns", "a"], /at least two columns/],
  [[file, "--rfci"], /pc has no option "rfci"/],
  [[file, "--resamples", "4", "--shard", "0/2"], /numbered from 1/],
  [[write("constant.csv", `a,b\n${"1,2\n1,3\n1,5\n".repeat(9)}`)], /"a" is left out/],
])("refuses bad input %#", (args, message) => expectRefusal(["discover", ...args], message));
