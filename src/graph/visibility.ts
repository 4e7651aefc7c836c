import type { MixedGraph } from "./mixed-graph.ts";
import { reachable } from "./relatives.ts";

/**
 * In a MAG or PAG, `from --> to` is visible (Zhang 2008) when a node that is not adjacent to `to` points into `from`,
 * directly or through colliders that are all parents of `to`. The two then have no hidden common cause.
 */
export function isVisible(graph: MixedGraph, from: string, to: string): boolean {
  if (!graph.directed(from, to)) return false;
  const into = (node: string): string[] =>
    graph.neighbours(node).filter((other) => graph.mark(node, other) === "arrow");
  const colliders = reachable([from], (node) =>
    into(node).filter((other) => graph.mark(other, node) === "arrow" && graph.directed(other, to)),
  );
  return [...colliders].flatMap(into).some((other) => other !== to && !graph.adjacent(other, to));
}
