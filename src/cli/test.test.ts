import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { referenceCases } from "../../fixtures/reference-cases.ts";
import { expectRefusal, json, output, referenceFile, scratchFiles, sepset } from "../../fixtures/sepset.ts";

const write = scratchFiles();
const file = referenceFile("continuous-150.csv");

test.each([
  ["kci-classic", "kciClassic", 1e-3],
  ["fisher-z", "fisherZ", 1e-8],
])("%s answers a list of queries as causal-learn does, in order", (name, key, tolerance) => {
  const cases = referenceCases(key).filter((entry) => entry.file === "continuous-150.csv");
  const queries = write("queries.json", JSON.stringify(cases.map((entry) => entry.question)));
  const answers = json(["test", file, "--queries", queries, "--test", name]);
  expect(answers).toMatchObject(cases.map(({ question }) => ({ ...question, test: name, rows: 150 })));
  for (const [index, { expected }] of cases.entries()) {
    expect(Math.abs(answers[index].p - expected.p)).toBeLessThan(tolerance);
  }
});

test("one test reads standard input, and uses its own complete rows", () => {
  const gappy = readFileSync(file, "utf8").replace(/\n[^,]+/, "\nNA");
  expect(json(["test", "-", "--x", "a", "--y", "d", "--given", "c"], gappy)).toMatchObject({ test: "kci", rows: 149 });
  expect(output(["test", "-", "--x", "b", "--y", "d"], gappy)).toMatch(/^b and d: p [=<] .*150 rows/);
});

test("a repeated --given conditions on all the columns", () => {
  expect(json(["test", file, "--x", "a", "--y", "d", "--given", "c, e", "--given", "b"]).given).toEqual([
    "c",
    "e",
    "b",
  ]);
});

test("queries may hold what the test does not use, and a time series is warned of", () => {
  const walks = Array.from({ length: 60 }, (_, i) => `${Math.sin(i / 9)},${Math.cos(i / 7)}`);
  const queries = write("more.json", '[{"x": "a", "y": "b", "given": [], "reference": "a", "id": 1}]');
  const { stdout, stderr } = sepset(
    ["test", "-", "--queries", queries, "--format", "json"],
    `a,b\n${walks.join("\n")}`,
  );
  expect(JSON.parse(stdout)).toMatchObject([{ test: "kci", rows: 60 }]);
  expect(stderr).toMatch(/"id".*takes no reference.*time series/s);
});

test("standard input serves one file", () => {
  expectRefusal(["test", "-", "--queries", "-"], /Only one file/, readFileSync(file));
});

test.each([
  [["--x", "a"], /--x and --y/],
  [["--x", "a", "--y", "nope"], /no column "nope"/],
  [["--x", "a", "--y", "b", "--given", "a"], /"a" is named twice/],
  [["--x", "a", "--y", "b", "--test", "magic"], /no test "magic"/],
  [["--x", "a", "--y", "b", "--reference", "c"], /takes no reference/],
  [["--queries", write("bad.json", '[{"x": "a", "y": "b", "givn": ["c"]}]')], /Query 1.*"givn"/],
])("refuses %j", (flags, message) => expectRefusal(["test", file, ...flags], message));
