import { askGivenRest } from "../fixtures/ask.ts";
import type { OptionValues } from "../src/base/options.ts";
import { testNamed } from "../src/independence/registry.ts";
import { drawDesign } from "../src/simulate/independence-designs.ts";
import { seededRandom } from "../src/stats/random.ts";
import type { Table } from "../src/table/table.ts";
import { median, timed } from "./harness.ts";

export function drawTable(rows: number, conditioningSize = 3, seed = 0): Table {
  return drawDesign("post-nonlinear", { rows, conditioningSize, strength: 0 }, seededRandom(seed, rows)).table;
}

/** The median time of one test over the tables, each with an empty cache. */
export async function medianSeconds(
  test: string,
  tables: readonly Table[],
  options: OptionValues = {},
): Promise<number> {
  const times: number[] = [];
  for (const table of tables) {
    const { value, seconds } = await timed(() => askGivenRest(testNamed(test), table, { options }));
    if (value.failure) throw new Error(value.failure);
    times.push(seconds);
  }
  return median(times);
}
