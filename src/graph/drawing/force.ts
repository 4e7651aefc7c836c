import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { seededRandom } from "../../stats/random.ts";
import type { Part } from "./part.ts";
import { NODE_GAP } from "./separate.ts";
import type { Point } from "./shapes.ts";
import { leastTangled } from "./tangle.ts";

const TICKS = 300;
/** The visible length that an edge would like. */
const EDGE_LENGTH = 56;
/** Repulsion grows with the edges per node, which need room; centring with the nodes, which push outwards. */
const REPULSION = -420;
const CENTRING = 0.012;

function simulate({ nodes, links }: Part, aspect: number, attempt: number): Point[] {
  const random = seededRandom(attempt);
  const scatter = (): number => random.normal() * EDGE_LENGTH;
  const bodies = nodes.map(({ width, height }) => ({
    x: scatter(),
    y: scatter(),
    radius: Math.hypot(width, height) / 2,
  }));
  const centring = CENTRING * Math.sqrt(nodes.length);
  const repulsion = (REPULSION * links.length) / nodes.length;
  const springs = links.map(({ source, target }) => ({
    source,
    target,
    length: bodies[source].radius + bodies[target].radius + EDGE_LENGTH,
  }));
  type Body = (typeof bodies)[number];
  forceSimulation(bodies)
    .stop()
    .force(
      "edges",
      forceLink<Body, (typeof springs)[number]>(springs).distance((spring) => spring.length),
    )
    .force("repulsion", forceManyBody().strength(repulsion))
    .force(
      "collision",
      forceCollide<Body>((body) => body.radius + NODE_GAP / 2),
    )
    .force("x", forceX().strength(centring / aspect))
    .force("y", forceY().strength(centring * aspect))
    .tick(TICKS);
  return bodies.map(({ x, y }) => ({ x, y }));
}

/** Neighbours close together, in a cloud of roughly this width over height. */
export function force(part: Part, aspect: number): Point[] {
  return leastTangled(part, (attempt) => simulate(part, aspect, attempt));
}
