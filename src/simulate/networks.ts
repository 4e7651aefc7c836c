import { type Edge, type Graph, pairKey } from "../graph/graph.ts";
import type { Random } from "../stats/random.ts";
import type { Column, Table } from "../table/table.ts";
import { normals, pick } from "./draws.ts";

/** Simulated rows, and the DAG that made them. */
export interface Network {
  table: Table;
  graph: Graph;
}

type Link = (parent: number) => number;

interface Mechanisms {
  edgeProbability: number;
  link(): Link;
  noiseScale(): number;
}

const CURVES: readonly Link[] = [Math.sin, Math.cos, Math.tanh, (v) => 1 / (1 + Math.exp(-v)), (v) => v * v];

/** A slope of either sign, with a size between `least` and `most`. */
function linearLink(least: number, most: number, random: Random): Link {
  const weight = pick([-1, 1], random) * (least + (most - least) * random.uniform());
  return (parent) => weight * parent;
}

/** Each variable is a sum of functions of earlier ones, plus Gaussian noise. The model does not depend on `rows`. */
function additiveNetwork(rows: number, variables: number, mechanisms: Mechanisms, random: Random): Network {
  const nodes = Array.from({ length: variables }, (_, index) => `X${index + 1}`);
  const model = nodes.map((_, child) => ({
    noiseScale: mechanisms.noiseScale(),
    causes: [...Array(child).keys()]
      .filter(() => random.uniform() < mechanisms.edgeProbability)
      .map((parent) => ({ parent, link: mechanisms.link() })),
  }));
  const columns: Column[] = [];
  const edges: Edge[] = [];
  for (const [child, { noiseScale, causes }] of model.entries()) {
    const values = normals(rows, random).map((noise) => noiseScale * noise);
    for (const { parent, link } of causes) {
      for (let row = 0; row < rows; row++) values[row] += link(columns[parent].values[row]);
      edges.push({ from: nodes[parent], to: nodes[child], marks: ["tail", "arrow"] });
    }
    columns.push({ name: nodes[child], type: "continuous", values });
  }
  return { table: { rows, columns, warnings: [] }, graph: { kind: "dag", nodes, edges } };
}

/**
 * Setting B of the FastKCI paper: each link is linear or, as often, a sine, cosine, tanh, sigmoid or square, and
 * each variable's noise has standard deviation 0.2 or 0.5. The paper has 6 variables and edge probability 0.5.
 */
export function nonlinearNetwork(rows: number, random: Random, { variables = 6, edgeProbability = 0.5 } = {}): Network {
  const link = (): Link => (random.uniform() < 0.5 ? linearLink(0.5, 1.5, random) : pick(CURVES, random));
  const noiseScale = (): number => pick([0.2, 0.5], random);
  return additiveNetwork(rows, variables, { edgeProbability, link, noiseScale }, random);
}

/** A sparse linear Gaussian network, in which a variable has `meanDegree` neighbours on average. */
export function linearNetwork(rows: number, random: Random, { variables = 30, meanDegree = 2 } = {}): Network {
  const edgeProbability = meanDegree / (variables - 1);
  const link = (): Link => linearLink(0.4, 0.9, random);
  return additiveNetwork(rows, variables, { edgeProbability, link, noiseScale: () => 1 }, random);
}

/** The harmonic mean of precision and recall over adjacent pairs, whatever their marks. */
export function skeletonF1(found: Graph, truth: Graph): number {
  const truePairs = new Set(truth.edges.map(({ from, to }) => pairKey(from, to)));
  const hits = found.edges.filter(({ from, to }) => truePairs.has(pairKey(from, to))).length;
  const total = found.edges.length + truePairs.size;
  return total === 0 ? 1 : (2 * hits) / total;
}
