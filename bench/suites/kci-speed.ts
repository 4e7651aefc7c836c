import { atMost, runPeer, type Section, type Suite } from "../harness.ts";
import { drawTable, medianSeconds } from "../test-time.ts";

const REPEATS = 7;
const PEER_ROWS = 2000;

/** Every repeat has a new table, since the odd one is fitted twice. */
function secondsFor(rows: number, conditioningSize: number): Promise<number> {
  return medianSeconds(
    "kci",
    Array.from({ length: REPEATS }, (_, seed) => drawTable(rows, conditioningSize, seed)),
  );
}

async function scaling(smallest: number): Promise<Section> {
  const points: { series: string; x: number; y: number }[] = [];
  for (const rows of [1, 2, 5, 10].map((factor) => factor * smallest)) {
    points.push({ series: "kci", x: rows, y: await secondsFor(rows, 3) });
  }
  return {
    title: "The time of kci as the rows grow",
    method: `One test on the post-nonlinear design with dim Z = 3, on one thread, with nothing cached. The median of ${REPEATS} runs.`,
    header: ["Rows", "Seconds"],
    rows: points.map(({ x, y }) => [x, y]),
    targets: [atMost("Times the time, for ten times the rows", points[points.length - 1].y / points[0].y, 12)],
    plot: { file: "kci-scaling", x: "Rows", y: "Seconds", log: true, points },
  };
}

async function againstRcit(): Promise<Section> {
  const rows: Section["rows"] = [];
  const targets: Section["targets"] = [];
  for (const size of [1, 3, 5]) {
    // An untimed pass first, so that the engine has compiled what this size uses.
    await secondsFor(PEER_ROWS, size);
    const ours = await secondsFor(PEER_ROWS, size);
    const columns = drawTable(PEER_ROWS, size, 0).columns.map(({ values }) => [...values]);
    const peer = runPeer<{ seconds: number }>("rcit.py", { columns, repeats: REPEATS })?.seconds;
    rows.push([size, 1000 * ours, peer ? 1000 * peer : "not measured"]);
    if (peer) targets.push(atMost(`Time as a share of RCIT's, at dim Z = ${size}`, ours / peer, 1));
  }
  return {
    title: "One kci test against causal-learn's RCIT",
    method: `The post-nonlinear design on ${PEER_ROWS} rows, with nothing cached. The median of ${REPEATS} runs in a warm process. Sepset uses one thread and causal-learn every core. RCIT ran with a stand-in for its momentchi2 package, which gives a three-moment tail.`,
    header: ["dim Z", "kci (ms)", "RCIT (ms)"],
    rows,
    targets,
  };
}

export const run: Suite = async ({ quick }) => [await scaling(quick ? 1000 : 10_000), await againstRcit()];
