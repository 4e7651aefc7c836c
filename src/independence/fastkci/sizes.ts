import type { OptionValues } from "../../base/options.ts";

/** One partition takes nearly all the weight, so more than a laptop's cores add little. */
export const DEFAULT_PARTITIONS = 4;

/** V. Blocks grow in number and in size together: the paper's 3 at 1,200 rows, and 10 at 10,000. */
export function componentCount(rows: number, { components }: OptionValues): number {
  return Number(components ?? Math.max(1, Math.round(Math.sqrt(rows) / 10)));
}

/** J. With no Z, every partition would be the same. */
export function partitionCount(conditioningSize: number, { partitions }: OptionValues): number {
  return conditioningSize === 0 ? 1 : Number(partitions ?? DEFAULT_PARTITIONS);
}
