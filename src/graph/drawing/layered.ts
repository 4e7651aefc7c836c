import { Graph as DagreGraph, layout } from "@dagrejs/dagre";
import { permutation, seededRandom } from "../../stats/random.ts";
import type { Link, Part } from "./part.ts";
import { spaceOut } from "./separate.ts";
import { type Box, boundsOf, type Point } from "./shapes.ts";
import { leastTangled } from "./tangle.ts";

const SPACING = { TB: { nodesep: 40, ranksep: 60 }, LR: { nodesep: 32, ranksep: 68 } };
/** Dagre keeps a lane for each edge in each layer that it spans, which past this many is slow and sprawls. */
const MOST_LANES = 80;
/** Arrows point down, unless pointing right lets the picture be this much larger. */
const SIDEWAYS_GAIN = 1.2;
/** A picture that fits a frame of this height is large enough either way. */
const COMFORTABLE_HEIGHT = 500;
const MOST_RESHAPING = 2.2;

/** Each node's turn in an order that follows the arrows. A cycle, which only an import can have, is cut. */
function turnsAlongArrows({ nodes, links }: Part): number[] {
  const parents = nodes.map((): number[] => []);
  for (const link of links) if (link.directed) parents[link.target].push(link.source);
  const turns: number[] = [];
  const waiting = new Set(nodes.keys());
  for (let turn = 0; turn < nodes.length; turn++) {
    const candidates = [...waiting];
    const next = candidates.find((node) => !parents[node].some((parent) => waiting.has(parent))) ?? candidates[0];
    waiting.delete(next);
    turns[next] = turn;
  }
  return turns;
}

/** The links that no longer path implies. They put every node in the same order as all the links do. */
function transitiveReduction(links: readonly Link[], turns: readonly number[]): Link[] {
  const reach = turns.map(() => new Set<number>());
  const ordered = links.toSorted((a, b) => turns[b.source] - turns[a.source] || turns[a.target] - turns[b.target]);
  return ordered.filter(({ source, target }) => {
    if (reach[source].has(target)) return false;
    for (const node of [target, ...reach[target]]) reach[source].add(node);
    return true;
  });
}

type Direction = keyof typeof SPACING;

function runDagre({ nodes, links }: Part, rankdir: Direction, attempt: number): Point[] {
  const graph = new DagreGraph();
  graph.setGraph({ rankdir, edgesep: 24, ...SPACING[rankdir] });
  const random = seededRandom(attempt);
  for (const index of permutation(nodes.length, random)) {
    graph.setNode(`n${index}`, { width: nodes[index].width, height: nodes[index].height });
  }
  for (const index of permutation(links.length, random)) {
    graph.setEdge(`n${links[index].source}`, `n${links[index].target}`, {});
  }
  layout(graph);
  return nodes.map((_, index) => {
    const { x, y } = graph.node(`n${index}`);
    return { x, y };
  });
}

function boundsAt({ nodes }: Part, points: readonly Point[]): Box {
  return boundsOf(points.map((point, index) => ({ ...nodes[index], ...point })));
}

/** Layers that are too long for the frame are drawn together, and set further apart so that edges stay steep. */
function proportioned(part: Part, points: readonly Point[], direction: Direction, aspect: number): Point[] {
  const { width, height } = boundsAt(part, points);
  const [across, along, size] = direction === "TB" ? (["x", "y", "width"] as const) : (["y", "x", "height"] as const);
  const excess = direction === "TB" ? width / aspect / height : height / (width / aspect);
  if (excess <= 1 || Math.max(width / aspect, height) < COMFORTABLE_HEIGHT) return [...points];
  const factor = Math.min(MOST_RESHAPING, Math.sqrt(excess));
  const moved = points.map((point) => ({ ...point, [along]: point[along] * factor }));
  for (const level of new Set(points.map((point) => point[along]))) {
    const layer = [...points.keys()].filter((node) => points[node][along] === level);
    layer.sort((a, b) => points[a][across] - points[b][across]);
    const centres = spaceOut(
      layer.map((node) => points[node][across] / factor),
      layer.map((node) => part.nodes[node][size] + SPACING[direction].nodesep),
    );
    for (const [index, node] of layer.entries()) moved[node][across] = centres[index];
  }
  return moved;
}

/** Causes before their effects, in the direction that best fills a frame of this width over height. */
export function layered(part: Part, aspect: number): Point[] {
  const turns = turnsAlongArrows(part);
  const forward = part.links.map((link) =>
    turns[link.source] < turns[link.target] ? link : { ...link, source: link.target, target: link.source },
  );
  const links = forward.length > MOST_LANES ? transitiveReduction(forward, turns) : forward;
  const attempt = (direction: Direction, number: number): Point[] =>
    proportioned(part, runDagre({ ...part, links }, direction, number), direction, aspect);
  const [down, right] = (["TB", "LR"] as const).map((direction) => {
    const { width, height } = boundsAt(part, attempt(direction, 0));
    return Math.max(width / aspect, height, COMFORTABLE_HEIGHT);
  });
  return leastTangled(part, (number) => attempt(right * SIDEWAYS_GAIN < down ? "LR" : "TB", number));
}
