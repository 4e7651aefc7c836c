import { softmax } from "../stats/combine.ts";
import type { Random } from "../stats/random.ts";
import type { Column, Table } from "../table/table.ts";
import { byRow, normals } from "./draws.ts";

interface Design {
  type: "categorical" | "ordinal";
  /** The levels of each column of Z, all equally likely, and those of x and y. */
  zLevels: number;
  levels: number;
  /** Makes the log odds of each level of x, or of y, at a row of Z. */
  logOdds(random: Random): (z: readonly number[], level: number) => number;
  /** The level that y takes in the rows where it depends on x, when that is not x's own. */
  copy?(x: number, z: readonly number[]): number;
}

const total = (z: readonly number[]): number => z.reduce((sum, value) => sum + value, 0);

/** A random effect of the first column of Z on each level, over frequencies that fall by `decay` a level. */
function randomEffects(zLevels: number, levels: number, decay: number): Design {
  return {
    type: "categorical",
    zLevels,
    levels,
    logOdds(random) {
      const effects = normals(zLevels * levels, random);
      return (z, level) => 0.7 * effects[z[0] * levels + level] + level * Math.log(decay);
    },
  };
}

const binary: Design = {
  type: "categorical",
  zLevels: 2,
  levels: 2,
  logOdds: () => (z, level) => (level * (2 * total(z) - z.length)) / Math.sqrt(z.length),
};

const DESIGNS = {
  binary,
  nominal: randomEffects(3, 4, 1),
  "many-levels": randomEffects(2, 8, 1),
  "rare-levels": randomEffects(3, 5, 0.4),
  // The odds are not proportional here, so the ordinal model is slightly wrong.
  ordinal: {
    type: "ordinal",
    zLevels: 5,
    levels: 7,
    logOdds: () => (z, level) => -((level - 3 - (total(z) - 2 * z.length) / Math.sqrt(z.length)) ** 2) / 4,
  },
  interaction: {
    ...binary,
    zLevels: 3,
    logOdds: () => (z, level) => level * (z[0] === z[1 % z.length] ? 1 : -1),
  },
  flip: { ...binary, copy: (x, z) => x ^ z[0] },
} satisfies Record<string, Design>;

export type CategoricalDesignName = keyof typeof DESIGNS;
export const CATEGORICAL_DESIGNS = Object.keys(DESIGNS) as CategoricalDesignName[];

/** A table with columns x, y, z1, z2, …. In a share `strength` of the rows, y copies x; at 0, they are independent given Z. */
export function drawCategoricalDesign(
  name: CategoricalDesignName,
  { rows, conditioningSize, strength }: { rows: number; conditioningSize: number; strength: number },
  random: Random,
): Table {
  const { type, zLevels, levels, logOdds, copy = (x) => x }: Design = DESIGNS[name];
  const z = Array.from({ length: rows }, () => Array.from({ length: conditioningSize }, () => random.integer(zLevels)));
  const [x, free] = [logOdds(random), logOdds(random)].map((odds) =>
    byRow(rows, (row) => {
      const shares = softmax(Array.from({ length: levels }, (_, level) => odds(z[row], level)));
      let level = 0;
      for (let left = random.uniform(); level < levels - 1 && left >= shares[level]; level++) left -= shares[level];
      return level;
    }),
  );
  const y = free.map((level, row) => (random.uniform() < strength ? copy(x[row], z[row]) : level));
  const column = (label: string, values: Float64Array, count: number): Column => ({
    name: label,
    type,
    values,
    levels: Array.from({ length: count }, (_, level) => String(level)),
  });
  const given = z[0].map((_, j) => {
    const values = byRow(rows, (row) => z[row][j]);
    return column(`z${j + 1}`, values, zLevels);
  });
  return { rows, columns: [column("x", x, levels), column("y", y, levels), ...given], warnings: [] };
}
