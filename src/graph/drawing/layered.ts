import { Graph as DagreGraph, layout } from "@dagrejs/dagre";
import type { Link, Part } from "./part.ts";
import { boundsOf, type Point } from "./shapes.ts";

const SPACING = { TB: { nodesep: 40, ranksep: 60 }, LR: { nodesep: 32, ranksep: 68 } };
/** Dagre keeps a lane for each edge in each layer that it spans, which past this many is slow and sprawls. */
const MOST_LANES = 80;
/** Arrows point down, unless pointing right lets the picture be this much larger. */
const SIDEWAYS_GAIN = 1.2;
/** A picture that fits a frame of this height is large enough either way. */
const COMFORTABLE_HEIGHT = 500;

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

function runDagre({ nodes, links }: Part, rankdir: keyof typeof SPACING): Point[] {
  const graph = new DagreGraph();
  graph.setGraph({ rankdir, edgesep: 24, ...SPACING[rankdir] });
  for (const [index, { width, height }] of nodes.entries()) graph.setNode(`n${index}`, { width, height });
  for (const { source, target } of links) graph.setEdge(`n${source}`, `n${target}`, {});
  layout(graph);
  return nodes.map((_, index) => {
    const { x, y } = graph.node(`n${index}`);
    return { x, y };
  });
}

/** Causes before their effects, in the direction that best fills a frame of this width over height. */
export function layered(part: Part, aspect: number): Point[] {
  const turns = turnsAlongArrows(part);
  const forward = part.links.map((link) =>
    turns[link.source] < turns[link.target] ? link : { ...link, source: link.target, target: link.source },
  );
  const links = forward.length > MOST_LANES ? transitiveReduction(forward, turns) : forward;
  const extent = (points: Point[]): number => {
    const { width, height } = boundsOf(points.map((point, index) => ({ ...part.nodes[index], ...point })));
    return Math.max(width / aspect, height, COMFORTABLE_HEIGHT);
  };
  const down = runDagre({ ...part, links }, "TB");
  if (extent(down) < SIDEWAYS_GAIN * COMFORTABLE_HEIGHT) return down;
  const right = runDagre({ ...part, links }, "LR");
  return extent(right) * SIDEWAYS_GAIN < extent(down) ? right : down;
}
