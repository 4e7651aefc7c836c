import { dataFile, type Suite } from "../harness.ts";
import { timeDiscover } from "../program.ts";
import { wideTable } from "../wide-table.ts";

const WANTED_SPEED_UP = 1.7;

export const run: Suite = async ({ quick }) => {
  const cases = [["airfoil, 1,503 × 6", dataFile("airfoil.tsv")], wideTable(quick)].map(([name, file]) => {
    const [one, two] = ["1", "2"].map((workers) => timeDiscover([file, "--workers", workers]).seconds);
    return { name, one, two };
  });
  return [
    {
      title: "Two workers against one",
      method:
        "The default run as a whole Node process, once each. With one worker, the engine's compiler and collector " +
        "have a second core to themselves, and each further worker compiles the code again; both weigh on a short run.",
      header: ["Table", "1 worker (s)", "2 workers (s)"],
      rows: cases.map(({ name, one, two }) => [name, one, two]),
      targets: cases.map(({ name, one, two }) => ({
        target: `${WANTED_SPEED_UP} times as fast: ${name}`,
        measured: `${(one / two).toFixed(2)}×`,
        met: one / two >= WANTED_SPEED_UP,
      })),
    },
  ];
};
