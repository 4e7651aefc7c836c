import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PROGRAM } from "../../scripts/start-server.js";
import { pairKey } from "../../src/graph/graph.ts";
import { linearNetwork } from "../../src/simulate/networks.ts";
import { seededRandom } from "../../src/stats/random.ts";
import { median, runPeer, type Section, type Suite, timed } from "../harness.ts";
import { csvFile } from "../program.ts";

const LIBRARY = new URL("../../dist/index.js", import.meta.url).href;
const ROWS = 2000;
const REPEATS = 3;
const WANTED_SPEED_UP = 10;

/** A fresh process, so that no code is warm. It times the library's call. */
const TIME_THE_CALL = `
  import { readFileSync } from "node:fs";
  const { discover, readTable } = await import(process.argv[2]);
  const table = await readTable(readFileSync(process.argv[3]));
  const start = performance.now();
  await discover(table, { test: "fisher-z" });
  console.log((performance.now() - start) / 1000);`;

async function measure(variables: number, meanDegree: number) {
  const { table } = linearNetwork(ROWS, seededRandom(0, "search-speed", meanDegree), { variables, meanDegree });
  const file = csvFile(table);
  const script = join(dirname(file), "call.mjs");
  writeFileSync(script, TIME_THE_CALL);
  const node = (...args: string[]): string =>
    execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
  const command = [PROGRAM, "discover", file, "--test", "fisher-z"];
  const [calls, commands]: number[][] = [[], []];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    calls.push(Number(node(script, LIBRARY, file)));
    commands.push((await timed(() => node(...command))).seconds);
  }
  const { graph, compute } = JSON.parse(node(...command, "--format", "json"));
  const peer = await timed(() =>
    runPeer<{ seconds: number; pairs: number[][] }>("pc.py", { file, separator: ",", test: "fisherz" }),
  );
  const ours = new Set(graph.edges.map(({ from, to }: { from: string; to: string }) => pairKey(from, to)));
  const theirs = peer.value?.pairs.map(([a, b]) => pairKey(graph.nodes[a], graph.nodes[b]));
  return {
    about: `${variables} variables, mean degree ${meanDegree}`,
    tests: compute.cpu,
    sameSkeleton: theirs && (theirs.length === ours.size && theirs.every((key) => ours.has(key)) ? "yes" : "no"),
    times: [
      { what: "the search", ours: median(calls), theirs: peer.value?.seconds },
      { what: "the whole process", ours: median(commands), theirs: peer.value && peer.seconds },
    ],
  };
}

export const run: Suite = async ({ quick }) => {
  const section: Required<Omit<Section, "plot">> = {
    title: "PC with fisher-z on many variables",
    method:
      `Sparse linear Gaussian networks with ${ROWS.toLocaleString("en")} rows, and each tool's defaults. "The search" ` +
      "is the library call on a table in memory, in a fresh process, with Sepset's checks of the columns. " +
      `"The whole process" adds starting up and reading the CSV file. Sepset's times are medians of ${REPEATS}.`,
    header: ["Network", "Tests", "Same skeleton", "Timed", "Sepset (s)", "causal-learn (s)", "Speed-up"],
    rows: [],
    targets: [],
  };
  for (const meanDegree of [2, 3]) {
    const { about, tests, sameSkeleton = "", times } = await measure(quick ? 30 : 100, meanDegree);
    for (const [index, { what, ours, theirs }] of times.entries()) {
      const speedUp = theirs ? `${(theirs / ours).toFixed(1)}×` : "";
      const network = index ? ["", "", ""] : [about, tests, sameSkeleton];
      section.rows.push([...network, what, ours.toFixed(2), theirs?.toFixed(1) ?? "not measured", speedUp]);
      if (!theirs || index) continue;
      const target = `PC with fisher-z, ${about}: ${WANTED_SPEED_UP} times faster than causal-learn`;
      section.targets.push({ target, measured: speedUp, met: theirs / ours >= WANTED_SPEED_UP });
    }
  }

  return [section];
};
