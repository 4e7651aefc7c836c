import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { graphs } from "../../fixtures/arbitraries.ts";
import { formatGraph, parseGraph } from "../../src/graph/formats/registry.ts";
import type { Graph } from "../../src/graph/graph.ts";
import { runPeer, type Suite } from "../harness.ts";

/** An edge as its nodes' places and their marks. */
type Ends = [number, number, string, string];

interface Drawing {
  objects: { _ldraw_?: { text?: string }[] }[];
  edges?: { tail: number; head: number; arrowtail: string; arrowhead: string }[];
}

const MARK_OF_SHAPE: Record<string, string> = { none: "tail", normal: "arrow", odot: "circle" };

function endsOf({ nodes, edges }: Graph): Ends[] {
  return edges.map(({ from, to, marks }) => [nodes.indexOf(from), nodes.indexOf(to), ...marks]);
}

function hasEdges(graph: Graph, found: Ends[]): boolean {
  const spelt = (ends: Ends[]): string =>
    String(ends.flatMap(([a, b, atA, atB]) => [`${a} ${b} ${atA}`, `${b} ${a} ${atB}`]).sort());
  return spelt(endsOf(graph)) === spelt(found);
}

/** Whether Graphviz draws the graph's marks and names. Undefined without Graphviz. */
function drawsRight(graph: Graph): boolean | undefined {
  const run = spawnSync("dot", ["-Tjson"], { input: formatGraph(graph, "dot"), encoding: "utf8" });
  if (run.error) return undefined;
  if (run.status !== 0) return false;
  const { objects, edges = [] }: Drawing = JSON.parse(run.stdout);
  const labels = objects.map((node) => node._ldraw_?.map((step) => step.text ?? "").join(""));
  return (
    graph.nodes.every((node, index) => labels[index] === node.replace(/\p{Cc}/gu, " ")) &&
    hasEdges(
      graph,
      edges.map((edge) => [edge.tail, edge.head, MARK_OF_SHAPE[edge.arrowtail], MARK_OF_SHAPE[edge.arrowhead]]),
    )
  );
}

export const run: Suite = async ({ quick }) => {
  const cases = fc.sample(graphs(), { numRuns: quick ? 20 : 300, seed: 1 });
  const read = runPeer<{ matrix: number[][]; text: string; edges: Ends[] }[]>(
    "read_exports.py",
    cases.map((graph) => ({ tetrad: formatGraph(graph, "tetrad"), graphml: formatGraph(graph, "graphml") })),
    { PYTHONUTF8: "1" },
  );
  const checks: [string, (graph: Graph, index: number) => boolean | undefined][] = [
    ["Graphviz draws the DOT export", drawsRight],
    ["NetworkX reads the GraphML export", (graph, i) => read && hasEdges(graph, read[i].edges)],
    [
      "causal-learn reads the Tetrad export, and Sepset reads causal-learn's matrix",
      (graph, i) =>
        read && hasEdges(graph, endsOf(parseGraph(JSON.stringify(read[i].matrix), { format: "causal-learn" }))),
    ],
    ["Sepset reads causal-learn's text", (graph, i) => read && hasEdges(graph, endsOf(parseGraph(read[i].text)))],
  ];
  return [
    {
      title: "Exports in other tools' readers",
      method:
        `${cases.length} random graphs with every kind of edge, and names with quotes, spaces, markup, TeX characters, ` +
        "other scripts and reserved words. A graph counts when every edge and mark comes back. " +
        "The Python checks need NetworkX and pydot beside causal-learn.",
      header: ["Check", "Graphs right"],
      rows: checks.map(([name, check]) => {
        const results = cases.map(check);
        return [name, results.includes(undefined) ? "not installed" : results.filter(Boolean).length];
      }),
    },
  ];
};
