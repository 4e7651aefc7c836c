import type { Edge, Graph } from "../graph.ts";
import { type Label, labelOf } from "./label.ts";

/** An edge between numbered nodes. One that is `directed` has its only arrowhead at the target. */
export interface Link {
  source: number;
  target: number;
  directed: boolean;
}

/** A connected part of a graph, with its nodes numbered, since layout libraries key objects by name. */
export interface Part {
  nodes: (Label & { name: string })[];
  links: Link[];
}

function linkOf({ marks }: Edge, from: number, to: number): Link {
  const [backward, forward] = marks.map((mark) => mark === "arrow");
  const [source, target] = backward && !forward ? [to, from] : [from, to];
  return { source, target, directed: backward !== forward };
}

/** Largest first. A part's nodes are in breadth-first order from its best-connected node. */
export function partsOf(graph: Graph): Part[] {
  const neighbours = new Map(graph.nodes.map((name) => [name, [] as string[]]));
  for (const { from, to } of graph.edges) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const degree = (name: string): number => neighbours.get(name)?.length ?? 0;
  const places = new Map<string, { part: Part; index: number }>();
  const parts: Part[] = [];
  for (const start of graph.nodes.toSorted((a, b) => degree(b) - degree(a))) {
    if (places.has(start)) continue;
    const part: Part = { nodes: [], links: [] };
    const reached = new Set([start]);
    for (const name of reached) {
      places.set(name, { part, index: part.nodes.push({ name, ...labelOf(name) }) - 1 });
      for (const next of neighbours.get(name) ?? []) reached.add(next);
    }
    parts.push(part);
  }
  for (const edge of graph.edges) {
    const [from, to] = [places.get(edge.from), places.get(edge.to)];
    if (from && to && from !== to) from.part.links.push(linkOf(edge, from.index, to.index));
  }
  return parts.sort((a, b) => b.nodes.length - a.nodes.length);
}
