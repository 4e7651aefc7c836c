import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Part } from "./part.ts";
import { NODE_GAP } from "./separate.ts";
import type { Point } from "./shapes.ts";

const TICKS = 300;
/** The visible length that an edge would like. */
const EDGE_LENGTH = 56;
const REPULSION = -520;
const CENTRING = 0.06;

/** Neighbours close together, in a cloud of roughly this width over height. d3-force seeds its own random numbers. */
export function force({ nodes, links }: Part, aspect: number): Point[] {
  const bodies = nodes.map(({ width, height }) => ({ x: NaN, y: NaN, radius: Math.hypot(width, height) / 2 }));
  const springs = links.map(({ source, target }) => ({
    source,
    target,
    length: bodies[source].radius + bodies[target].radius + EDGE_LENGTH,
  }));
  type Body = (typeof bodies)[number];
  const stretch = Math.sqrt(aspect);
  forceSimulation(bodies)
    .stop()
    .force(
      "edges",
      forceLink<Body, (typeof springs)[number]>(springs).distance((spring) => spring.length),
    )
    .force("repulsion", forceManyBody().strength(REPULSION))
    .force(
      "collision",
      forceCollide<Body>((body) => body.radius + NODE_GAP / 2),
    )
    .force("x", forceX().strength(CENTRING / stretch))
    .force("y", forceY().strength(CENTRING * stretch))
    .tick(TICKS);
  return bodies.map(({ x, y }) => ({ x, y }));
}
