import type { Graph } from "../graph.ts";
import { type Drawing, drawGraph } from "./drawing.ts";
import { layOut } from "./layout.ts";
import type { Position } from "./positions.ts";
import type { Decorations } from "./style.ts";

export interface FigureOptions {
  /** Unless every node has one, the graph is laid out afresh. */
  positions?: readonly Position[];
  decorations?: Decorations;
}

export function figureDrawing(graph: Graph, { positions = [] }: FigureOptions): Drawing {
  const placed = new Set(positions.map((position) => position.node));
  const complete = graph.nodes.every((node) => placed.has(node));
  return drawGraph(graph, complete ? positions : layOut(graph, { positions }).positions);
}
