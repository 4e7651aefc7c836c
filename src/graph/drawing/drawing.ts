import { type Edge, type Graph, pairKey } from "../graph.ts";
import { type Curve, flatten } from "./curve.ts";
import { type PlacedNode, type Position, placeNodes } from "./positions.ts";
import { type Ends, routeEdges, straightEdge } from "./route.ts";
import { type Box, boundsOf } from "./shapes.ts";
import type { EdgeStyle } from "./style.ts";

export interface DrawnEdge {
  key: string;
  edge: Edge;
  /** From `edge.from` to `edge.to`. */
  curve: Curve;
}

/** The geometry that the screen and every figure share. */
export interface Drawing {
  nodes: PlacedNode[];
  edges: DrawnEdge[];
  bounds: Box;
}

/** No routing makes more edges than this readable, so they go straight, behind the nodes. */
export const MOST_ROUTED_EDGES = 800;
export const BADGE_RADIUS = 6.5;
const MARGIN = 12;

/** The edges between nodes that are already placed. */
export function drawEdges(nodes: readonly PlacedNode[], edges: readonly Edge[], routed: boolean): DrawnEdge[] {
  const byName = new Map(nodes.map((node) => [node.node, node]));
  const joined = edges.flatMap((edge): { edge: Edge; ends: Ends }[] => {
    const [from, to] = [byName.get(edge.from), byName.get(edge.to)];
    return from && to ? [{ edge, ends: [from, to] }] : [];
  });
  const ends = joined.map((pair) => pair.ends);
  const curves = routed && edges.length <= MOST_ROUTED_EDGES ? routeEdges(nodes, ends) : ends.map(straightEdge);
  return joined.map(({ edge }, index) => ({ key: pairKey(edge.from, edge.to), edge, curve: curves[index] }));
}

export function drawingOf(nodes: PlacedNode[], edges: DrawnEdge[]): Drawing {
  return { nodes, edges, bounds: boundsOf([...nodes, ...edges.flatMap(({ curve }) => flatten(curve))], MARGIN) };
}

/** Routes follow from the positions alone, so a link or a file that holds those gives the same picture. */
export function drawGraph(graph: Graph, positions: readonly Position[]): Drawing {
  const nodes = placeNodes(graph.nodes, positions);
  return drawingOf(nodes, drawEdges(nodes, graph.edges, true));
}

export const RARE_STYLE: EdgeStyle = { tone: "rare", line: "dashed" };
export const VISIBLE_STYLE: EdgeStyle = { badge: "v" };

/** What an edge's own flags call for, under any decoration. */
export function styleOf(edge: Edge, decoration?: EdgeStyle): EdgeStyle {
  return { ...(edge.rare && RARE_STYLE), ...(edge.visible && VISIBLE_STYLE), ...decoration };
}
