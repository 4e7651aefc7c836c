import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { workbookOf } from "../../fixtures/table-files.ts";
import { seededRandom } from "../../src/stats/random.ts";
import type { Suite } from "../harness.ts";

type Format = "CSV" | "CSV, gzipped" | "JSON Lines" | "Parquet" | "Excel";
type Case = [format: Format, rows: number, columns: number];

const CELLS_A_WRITE = 200_000;
/** Growth counts as linear if a cell of the largest table costs at most this many times a cell of the smallest. */
const MOST_GROWTH = 1.5;

/** Rows of measurements to four decimals, in which every fifth column holds labels and one cell in 100 is missing. */
function rowSource(columns: number): () => (number | string | null)[] {
  const { uniform } = seededRandom(0, "reading");
  const cell = (column: number): number | string =>
    column % 5 === 4 ? ["north", "south", "east"][Math.floor(3 * uniform())] : Math.round(2e6 * uniform() - 1e6) / 1e4;
  return () => Array.from({ length: columns }, (_, column) => (uniform() < 0.01 ? null : cell(column)));
}

function writeCase(path: string, [format, rows, columns]: Case): void {
  const names = Array.from({ length: columns }, (_, column) => `v${column + 1}`);
  const nextRow = rowSource(columns);
  if (format === "Excel" || format === "Parquet") {
    const grid = Array.from({ length: rows }, nextRow);
    const columnData = names.map((name, column) => ({ name, data: grid.map((row) => row[column]) }));
    writeFileSync(
      path,
      format === "Excel" ? workbookOf({ Data: [names, ...grid] }) : new Uint8Array(parquetWriteBuffer({ columnData })),
    );
    return;
  }
  const isJson = format === "JSON Lines";
  const nextLine = (): string =>
    isJson
      ? JSON.stringify(Object.fromEntries(nextRow().map((cell, column) => [names[column], cell])))
      : nextRow().join();
  writeFileSync(path, isJson ? "" : `${names.join()}\n`);
  const step = CELLS_A_WRITE / columns;
  for (let row = 0; row < rows; row += step) {
    appendFileSync(path, `${Array.from({ length: Math.min(step, rows - row) }, nextLine).join("\n")}\n`);
  }
  if (format === "CSV, gzipped") writeFileSync(path, gzipSync(readFileSync(path), { level: 1 }));
}

interface Measurement {
  fileBytes: number;
  cells: number;
  seconds: number;
  peakBytes: number;
  checkSeconds: number;
}

function measure(each: Case): Measurement {
  const folder = mkdtempSync(join(tmpdir(), "sepset-reading-"));
  try {
    const path = join(folder, "table");
    writeCase(path, each);
    const script = fileURLToPath(new URL("../read-once.ts", import.meta.url));
    const measured = JSON.parse(
      execFileSync(process.execPath, ["--import", "tsx", script, path], { encoding: "utf8" }),
    );
    if (measured.cells !== each[1] * each[2]) throw new Error(`${each.join(" ")} gave ${measured.cells} cells.`);
    return { ...measured, fileBytes: statSync(path).size };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const run: Suite = async ({ quick }) => {
  const scale = quick ? 0.05 : 1;
  const series: [name: string, cases: Case[]][] = [
    ["20 columns", [125_000, 250_000, 500_000, 1_000_000].map((rows) => ["CSV", scale * rows, 20])],
    ["500 columns", [5000, 20_000].map((rows) => ["CSV", scale * rows, 500])],
    ["20 columns of a workbook", [25_000, 100_000].map((rows) => ["Excel", scale * rows, 20])],
  ];
  const others = (["CSV, gzipped", "JSON Lines", "Parquet"] as const).map(
    (format): Case => [format, scale * 50_000, 20],
  );
  const measured = new Map([...series.flatMap(([, cases]) => cases), ...others].map((each) => [each, measure(each)]));
  const perCell = (each: Case, figure: "seconds" | "peakBytes"): number =>
    (measured.get(each)?.[figure] ?? NaN) / (each[1] * each[2]);
  return [
    {
      title: "Reading a table",
      method:
        "Each file is read once, in a fresh Node process. Four columns in five hold numbers to four decimals and the " +
        "rest labels, and 1% of cells are missing. Memory is the peak resident size above that before the file was " +
        "loaded, so it includes the file. Checks are the warnings before a run, on all columns.",
      header: ["Format", "Rows", "Columns", "File (MB)", "Reading (s)", "Memory (MB)", "ns a cell", "Checks (s)"],
      rows: [...measured].map(([each, { fileBytes, seconds, peakBytes, checkSeconds }]) => [
        each[0],
        each[1].toLocaleString("en"),
        each[2],
        (fileBytes / 1e6).toFixed(0),
        seconds.toFixed(2),
        (peakBytes / 1e6).toFixed(0),
        (1e9 * perCell(each, "seconds")).toFixed(0),
        checkSeconds.toFixed(2),
      ]),
      targets: series.flatMap(([name, cases]) =>
        (["seconds", "peakBytes"] as const).map((figure) => {
          const growth = perCell(cases[cases.length - 1], figure) / perCell(cases[0], figure);
          return {
            target: `${figure === "seconds" ? "Time" : "Memory"} grows linearly with the rows, at ${name}`,
            measured: `a cell of the largest table costs ${growth.toFixed(2)} times one of the smallest`,
            met: growth <= MOST_GROWTH,
          };
        }),
      ),
    },
  ];
};
