import { nonlinearNetwork } from "../src/simulate/networks.ts";
import { seededRandom } from "../src/stats/random.ts";
import { csvFile } from "./program.ts";

/** A sparse nonlinear network of 30 variables, as its name and a file. */
export function wideTable(quick: boolean): [name: string, file: string] {
  const rows = quick ? 300 : 5000;
  const { table } = nonlinearNetwork(rows, seededRandom(0, "wide"), { variables: 30, edgeProbability: 2 / 29 });
  return [`simulated, ${rows.toLocaleString("en")} × 30`, csvFile(table)];
}
