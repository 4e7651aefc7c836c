import { drawRareDesign } from "../../src/simulate/rare/designs.ts";
import { seededRandom } from "../../src/stats/random.ts";
import { median, type Suite, timed } from "../harness.ts";
import { runnersOn } from "../rare.ts";

const MOST_TIMES_KCI = 10;
const METHODS = [["kci"], ["rhsic", "x"], ["rhsic", "q"], ["rhsic", "group"]] as const;
const SIZES = [
  { rows: 300, conditioningSize: 0, repeats: 101 },
  { rows: 1000, conditioningSize: 0, repeats: 101 },
  { rows: 10_000, conditioningSize: 0, repeats: 21 },
  { rows: 100_000, conditioningSize: 0, repeats: 5 },
  { rows: 1000, conditioningSize: 1, repeats: 21 },
  { rows: 1000, conditioningSize: 3, repeats: 11 },
  { rows: 1000, conditioningSize: 10, repeats: 7 },
  { rows: 10_000, conditioningSize: 3, repeats: 3 },
];

export const run: Suite = async ({ quick }) => {
  const table: number[][] = [];
  for (const { repeats, ...size } of quick ? SIZES.slice(0, 2) : SIZES) {
    const seconds = METHODS.map((): number[] => []);
    for (let repeat = 0; repeat < repeats; repeat++) {
      const drawn = drawRareDesign("gate", { ...size, dependent: true }, seededRandom(repeat));
      for (const [index, [name, reference]] of METHODS.entries()) {
        const runner = runnersOn(drawn.table, 0)(name);
        seconds[index].push((await timed(() => runner.run({ ...drawn.question, reference }))).seconds);
      }
    }
    const [plain, ...weighted] = seconds.map((times) => 1000 * median(times));
    table.push([size.rows, size.conditioningSize, plain, ...weighted, Math.max(...weighted) / plain]);
  }
  const worst = Math.max(...table.map((row) => row[row.length - 1]));
  return [
    {
      title: "The cost of a reweighted test",
      method:
        "Median milliseconds for one test on one core with nothing cached, on the gate design, by reference. The data are dependent, so the time includes learning the weight curve.",
      header: ["Rows", "dim Z", "kci", "rhsic by x", "by a third column", "by a categorical one", "Slowest over kci"],
      rows: table,
      targets: [
        {
          target: `With a given reference, at most ${MOST_TIMES_KCI} times the cost of kci`,
          measured: `worst ${worst.toFixed(1)} times`,
          met: worst <= MOST_TIMES_KCI,
        },
      ],
    },
  ];
};
