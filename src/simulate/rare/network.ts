import type { Edge } from "../../graph/graph.ts";
import { permutation, type Random } from "../../stats/random.ts";
import { quantile, standardise } from "../../stats/summary.ts";
import type { Column } from "../../table/table.ts";
import { normals, pick } from "../draws.ts";
import type { Network } from "../networks.ts";

const VARIABLES = 6;
const EDGES = 10;
/** The reference acts on its children only in this lowest share of its values. */
const ACTIVE_SHARE = 0.03;

const LINKS: readonly ((value: number) => number)[] = [
  (v) => v,
  Math.sin,
  Math.cos,
  Math.tanh,
  (v) => 1 / (1 + Math.exp(-v)),
];

/**
 * The graph benchmark of Li et al. (2025), appendix G.2: each variable is a random link of the sum of its parents
 * and standard normal noise. Variables are standardised, so that a parent's effect does not depend on its own link.
 */
export function rareNetwork(rows: number, random: Random): Network & { reference: string } {
  const nodes = Array.from({ length: VARIABLES }, (_, index) => `X${index + 1}`);
  const pairs = nodes.flatMap((_, child) => Array.from({ length: child }, (_, parent) => ({ parent, child })));
  const chosen = Array.from(permutation(pairs.length, random).subarray(0, EDGES), (index) => pairs[index]);
  const reference = random.integer(VARIABLES);
  const links = nodes.map(() => pick(LINKS, random));

  const columns: Column[] = [];
  for (const [index, name] of nodes.entries()) {
    const input = normals(rows, random);
    for (const { parent } of chosen.filter(({ child }) => child === index)) {
      const { values } = columns[parent];
      const threshold = parent === reference ? quantile(values, ACTIVE_SHARE) : Number.POSITIVE_INFINITY;
      for (let row = 0; row < rows; row++) if (values[row] < threshold) input[row] += values[row];
    }
    columns.push({ name, type: "continuous", values: standardise(input.map((value) => links[index](value))) });
  }
  const edges = chosen.map(
    ({ parent, child }): Edge => ({ from: nodes[parent], to: nodes[child], marks: ["tail", "arrow"] }),
  );
  return { table: { rows, columns, warnings: [] }, graph: { kind: "dag", nodes, edges }, reference: nodes[reference] };
}
