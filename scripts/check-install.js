// Installs the committed project elsewhere, from a tarball and from a git URL, and uses it as a stranger would.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { startServer } from "./start-server.js";

const root = resolve(import.meta.dirname, "..");
const scratch = mkdtempSync(join(tmpdir(), "sepset-install-"));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const PROGRAM = `
import { type Analysis, discover, formatGraph, readTable } from "sepset";

const csv: string = ${JSON.stringify(readFileSync(join(root, "fixtures/reference/continuous-150.csv"), "utf8"))};
const table = await readTable(new TextEncoder().encode(csv));
const analysis: Analysis = await discover(table, { algorithm: "fci", signal: new AbortController().signal });
// @ts-expect-error: were the types lost, this line would pass, and the check would fail.
analysis.graph.edges[0].marks[0] satisfies number;
console.log(formatGraph(analysis.graph, "dagitty").trim());
`;

async function checkServe(program) {
  const { url, stop } = await startServer(program);
  try {
    const [script] = /assets\/[^"]+\.js/.exec(await (await fetch(url)).text());
    assert.equal((await fetch(url + script)).status, 200);
  } finally {
    await stop();
  }
}

async function check(name, source) {
  const home = join(scratch, name);
  mkdirSync(home);
  writeFileSync(join(home, "package.json"), JSON.stringify({ private: true, type: "module" }));
  run(home, "npm", "install", "--no-audit", "--no-fund", source);
  const installed = readdirSync(join(home, "node_modules")).filter((entry) => !entry.startsWith("."));
  assert.deepEqual(installed, ["sepset", "valibot"], "Only the library's own types may be a runtime dependency.");

  const program = join(home, "node_modules/.bin/sepset");
  copyFileSync(join(root, "fixtures/reference/continuous-150.csv"), join(home, "table.csv"));
  const graph = run(home, program, "discover", "table.csv", "--algorithm", "fci", "--format", "dagitty");
  assert.match(graph, /->/);
  await checkServe(program);

  writeFileSync(join(home, "use.ts"), PROGRAM);
  run(home, join(root, "node_modules/.bin/tsc"), "use.ts", "--strict", "--module", "nodenext", "--target", "es2022");
  assert.equal(run(home, process.execPath, "use.js").trim(), graph.trim());
  console.log(`From the ${name}: discover, serve and the typed library work.`);
}

try {
  const commit = run(root, "git", "rev-parse", "HEAD").trim();
  const clone = join(scratch, "clone");
  run(scratch, "git", "clone", "--quiet", root, clone);
  run(clone, "git", "checkout", "--quiet", commit);
  const tarball = run(clone, "npm", "pack", "--silent").trim().split("\n").at(-1);
  await check("tarball", join(clone, tarball));
  await check("git URL", `git+${pathToFileURL(clone)}#${commit}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
