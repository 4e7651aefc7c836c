import { askGivenRest } from "../fixtures/ask.ts";
import type { TestDefinition } from "../src/independence/definition.ts";
import { type DesignName, type DesignSize, drawDesign } from "../src/simulate/independence-designs.ts";
import { seededRandom } from "../src/stats/random.ts";

/** The p-values of a test on fresh tables of a design. A failed test stops the suite, so that none is miscounted. */
export async function pValuesOn(
  test: TestDefinition,
  design: DesignName,
  size: DesignSize,
  runs: number,
): Promise<number[]> {
  const pValues: number[] = [];
  for (let run = 0; run < runs; run++) {
    const { table } = drawDesign(design, size, seededRandom(run, design, size.rows, size.conditioningSize));
    const { p, failure } = await askGivenRest(test, table, { seed: run });
    if (p === undefined) throw new Error(`${design}, run ${run}: ${failure}`);
    pValues.push(p);
  }
  return pValues;
}
