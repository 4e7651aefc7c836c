import { nonlinearNetwork, skeletonF1 } from "../../src/simulate/networks.ts";
import { seededRandom } from "../../src/stats/random.ts";
import { timeInBrowser, timeStop } from "../browser.ts";
import { dataFile, type Suite } from "../harness.ts";
import { csvFile, timeDiscover } from "../program.ts";

function measure(name: string, file: string) {
  const [one, two] = ["1", "2"].map((workers) => timeDiscover([file, "--workers", workers]));
  return timeInBrowser(file).then((browser) => ({ name, one, two, browser }));
}

export const run: Suite = async ({ quick }) => {
  const [wideRows, longRows] = quick ? [300, 5000] : [5000, 100_000];
  const wide = nonlinearNetwork(wideRows, seededRandom(0, "wide"), { variables: 30, edgeProbability: 2 / 29 });
  const long = nonlinearNetwork(longRows, seededRandom(0, "long"));
  const longFile = csvFile(long.table);
  const cases = [
    await measure("airfoil, 1,503 × 6", dataFile("airfoil.tsv")),
    ...(quick ? [] : [await measure("Sachs, 7,466 × 11", dataFile("sachs-all.tsv"))]),
    await measure(`simulated, ${wideRows.toLocaleString("en")} × 30`, csvFile(wide.table)),
    await measure(`simulated, ${longRows.toLocaleString("en")} × 6`, longFile),
  ];
  const { browser } = cases[cases.length - 1];
  const f1 = skeletonF1(browser.graph, long.graph);
  const stop = await timeStop(longFile);
  return [
    {
      title: "The default run, in Node and in the browser",
      method:
        "PC with kci, once each. Node is timed as a whole process; Chromium from Run to the result, on the CPU. The " +
        "simulated tables are random nonlinear networks (setting B of the FastKCI paper), the wider with two neighbours " +
        "a variable. The browser's memory is that of all its processes, sampled each second. The longest pause is the " +
        "largest gap between ticks of a 20 ms timer on the page's own thread.",
      header: [
        "Table",
        "Tests",
        "1 worker (s)",
        "2 workers (s)",
        "Node (MB)",
        "Browser (s)",
        "Browser (MB)",
        "Longest pause (ms)",
      ],
      rows: cases.map(({ name, one, two, browser }) => [
        name,
        two.analysis.compute?.cpu ?? 0,
        one.seconds,
        two.seconds,
        two.megabytes,
        browser.seconds,
        browser.megabytes,
        browser.longestPauseMs,
      ]),
      targets: [
        ...cases.map(({ name, one, two }) => ({
          target: `Two workers 1.7 times as fast as one: ${name}`,
          measured: `${(one.seconds / two.seconds).toFixed(2)}×`,
          met: one.seconds / two.seconds >= 1.7,
        })),
        {
          target: "The longest table in the browser: two minutes",
          measured: `${browser.seconds.toFixed(0)} s`,
          met: browser.seconds <= 120,
        },
        { target: "The same: under 2 GB", measured: `${browser.megabytes} MB`, met: browser.megabytes < 2000 },
        { target: "The same: skeleton F1 of 0.95", measured: f1.toFixed(2), met: f1 >= 0.95 },
        { target: "The same: Stop within a second", measured: `${stop.toFixed(2)} s`, met: stop <= 1 },
      ],
    },
  ];
};
