import type { Part } from "./part.ts";
import { crosses, distance, type Point } from "./shapes.ts";

/** What a crossing costs, and a node in an edge's way, in pixels of edge. */
const CROSSING_COST = 220;
const OBSTACLE_COST = 140;
const OBSTACLE_MARGIN = 8;
/** Several layouts are tried while their edges, in all, stay under this many. */
const EDGE_BUDGET = 360;
const MOST_ATTEMPTS = 8;

function side(a: Point, b: Point, c: Point): number {
  return Math.sign((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
}

/** How hard a layout is to read, were its edges straight. */
function tangle({ nodes, links }: Part, points: readonly Point[]): number {
  const boxes = nodes.map((node, index) => ({ ...node, ...points[index] }));
  const lines = links.map(({ source, target }) => [boxes[source], boxes[target]]);
  let cost = 0;
  for (const [index, [a, b]] of lines.entries()) {
    const crossings = lines
      .slice(0, index)
      .filter(([c, d]) => side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0);
    const obstacles = boxes.filter((box) => box !== a && box !== b && crosses(a, b, box, OBSTACLE_MARGIN));
    cost += distance(a, b) + CROSSING_COST * crossings.length + OBSTACLE_COST * obstacles.length;
  }
  return cost;
}

/** The most readable of a few numbered attempts. Both layouts end in whatever local optimum is near their start. */
export function leastTangled(part: Part, attempt: (number: number) => Point[]): Point[] {
  const count = Math.min(MOST_ATTEMPTS, part.links.length - 1, Math.floor(EDGE_BUDGET / part.links.length));
  if (count <= 1) return attempt(0);
  const attempts = Array.from({ length: count }, (_, number) => attempt(number));
  const costs = attempts.map((points) => tangle(part, points));
  return attempts[costs.indexOf(Math.min(...costs))];
}
