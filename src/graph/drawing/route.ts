import { type Curve, isClear, roundCorners } from "./curve.ts";
import { detour } from "./detour.ts";
import { exitPoint, portsOf } from "./ports.ts";
import { type Box, between, distance, type Point, sideways, towards } from "./shapes.ts";

/** How far an edge plans to keep from other nodes, and the least that it accepts once its ends have been spread. */
const CLEARANCE = 9;
const LEAST_CLEARANCE = 4;
/** A bow's control point moves out in steps of this many pixels, up to this share of the edge's length. */
const BOW_STEP = 16;
const DEEPEST_BOW = 0.5;
const MOST_BOWS = 10;
/** An edge must be this far out of its own node after this length, or its mark would lie along the outline. */
const TAKE_OFF = { length: 10, height: 3 };
/** The shares of the way to its ports that an edge's ends are moved, in the order tried. */
const PORT_SHARES = [1, 0.6, 0.3];

export type Ends = readonly [Box, Box];

/** The corners of an edge's way: none if a straight line is clear, one for a bow, else those of a detour. */
interface Plan {
  corners: Point[];
  bowed: boolean;
}

function plan([from, to]: Ends, obstacles: readonly Box[]): Plan {
  if (isClear([{ from, to }], obstacles, CLEARANCE)) return { corners: [], bowed: false };
  const steps = Math.min(MOST_BOWS, (DEEPEST_BOW * distance(from, to)) / BOW_STEP);
  for (let step = 1; step <= steps; step++) {
    for (const side of [1, -1]) {
      const control = sideways(between(from, to, 0.5), from, to, side * step * BOW_STEP);
      const bow = { from: exitPoint(from, control), control, to: exitPoint(to, control) };
      if (isClear([bow], obstacles, CLEARANCE)) return { corners: [control], bowed: true };
    }
  }
  return { corners: detour(from, to, obstacles, CLEARANCE)?.slice(1, -1) ?? [], bowed: false };
}

function trace({ corners, bowed }: Plan, from: Point, to: Point, obstacles: readonly Box[]): Curve {
  return bowed ? [{ from, control: corners[0], to }] : roundCorners([from, ...corners, to], obstacles, CLEARANCE - 2);
}

function takesOff(box: Box, port: Point, heading: Point): boolean {
  const { x, y } = towards(port, heading, TAKE_OFF.length);
  return Math.max(Math.abs(x - box.x) - box.width / 2, Math.abs(y - box.y) - box.height / 2) >= TAKE_OFF.height;
}

/** A curve for each edge, from outline to outline, that passes through none of the nodes. */
export function routeEdges(nodes: readonly Box[], edges: readonly Ends[]): Curve[] {
  const endsAt = new Map(nodes.map((node) => [node, [] as { heading: Point; port: Point }[]]));
  const planned = edges.map((boxes) => {
    const obstacles = nodes.filter((node) => node !== boxes[0] && node !== boxes[1]);
    const way = plan(boxes, obstacles);
    const ends = [way.corners[0] ?? boxes[1], way.corners.at(-1) ?? boxes[0]].map((heading, side) => {
      const exit = exitPoint(boxes[side], heading);
      const end = { box: boxes[side], heading, exit, port: exit };
      endsAt.get(boxes[side])?.push(end);
      return end;
    });
    return { way, ends, obstacles };
  });
  for (const [node, ends] of endsAt) {
    const headings = ends.map((end) => end.heading);
    for (const [index, port] of portsOf(node, headings).entries()) ends[index].port = port;
  }
  return planned.map(({ way, ends, obstacles }) => {
    for (const share of PORT_SHARES) {
      const [from, to] = ends.map(({ box, exit, port, heading }) => {
        const places = PORT_SHARES.map((part) => exitPoint(box, between(exit, port, part * share)));
        return places.find((place) => takesOff(box, place, heading)) ?? exit;
      });
      const curve = trace(way, from, to, obstacles);
      const leaves = isClear(curve, [ends[0].box, ends[1].box], -2);
      if (leaves && isClear(curve, obstacles, LEAST_CLEARANCE)) return curve;
    }
    return trace(way, ends[0].exit, ends[1].exit, obstacles);
  });
}

/** The straight line between two outlines, whatever lies between. */
export function straightEdge([from, to]: Ends): Curve {
  return [{ from: exitPoint(from, to), to: exitPoint(to, from) }];
}
