import type { OptionValues } from "../../src/base/options.ts";
import type { Table } from "../../src/table/table.ts";
import { runPeer, type Section, type Suite } from "../harness.ts";
import { drawTable, medianSeconds } from "../test-time.ts";

const REPEATS = 3;
/** V. The first is both tools' default at 10,000 rows; the second shows how smaller blocks narrow the gap. */
const COMPONENTS = [10, 20];
/** J. Each costs the peer most of a minute of one core. */
const PARTITIONS = 2;

function secondsFor(table: Table, options: OptionValues = {}): Promise<number> {
  return medianSeconds("fastkci", new Array(REPEATS).fill(table), options);
}

async function againstPeer(rows: number): Promise<Section> {
  const table = drawTable(rows);
  const columns = table.columns.map(({ values }) => [...values]);
  const times: { components: number; ours: number; peer?: number }[] = [];
  for (const components of COMPONENTS) {
    const options = { components, partitions: PARTITIONS };
    const ours = await secondsFor(table, options);
    times.push({
      components,
      ours,
      peer: runPeer<{ seconds: number }>("fastkci.py", { columns, ...options })?.seconds,
    });
  }
  const [{ components, ours, peer }] = times;
  const target = `At least 10 times faster at V = ${components}`;
  return {
    title: "One FastKCI test against causal-learn's",
    method: `The post-nonlinear design on ${rows} rows with dim Z = 3 and J = ${PARTITIONS}. Sepset runs on one thread, the median of ${REPEATS} runs; causal-learn runs once, with a process for each partition. Sepset's blocks use low-rank kernels and causal-learn's full ones.`,
    header: ["V", "Sepset, seconds", "causal-learn, seconds"],
    rows: times.map((row) => [row.components, row.ours, row.peer ?? "not measured"]),
    targets: peer ? [{ target, measured: `${(peer / ours).toFixed(0)} times`, met: peer >= 10 * ours }] : [],
  };
}

async function scaling(smallest: number): Promise<Section> {
  const points: { series: string; x: number; y: number }[] = [];
  for (const rows of [1, 2, 5, 10].map((factor) => factor * smallest)) {
    points.push({ series: "fastkci", x: rows, y: await secondsFor(drawTable(rows)) });
  }
  const growth = points[points.length - 1].y / points[0].y;
  return {
    title: "FastKCI's time as the rows grow",
    method: `One test with default options on the post-nonlinear design with dim Z = 3, on one thread. The median of ${REPEATS} runs.`,
    header: ["Rows", "Seconds"],
    rows: points.map(({ x, y }) => [x, y]),
    targets: [
      {
        target: "Ten times the rows in at most 12 times the time",
        measured: `${growth.toFixed(1)} times`,
        met: growth <= 12,
      },
    ],
    plot: { file: "fastkci-scaling", x: "Rows", y: "Seconds", log: true, points },
  };
}

export const run: Suite = async ({ quick }) => {
  const rows = quick ? 2000 : 10_000;
  return [await againstPeer(rows), await scaling(rows)];
};
