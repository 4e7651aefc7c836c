import { type Box, crosses, distance, type Point } from "./shapes.ts";

/** Corners stand this far outside the margin, so that the sides between them count as clear. */
const CORNER_SLACK = 3;

function cornersOf({ x, y, width, height }: Box, margin: number): Point[] {
  const [dx, dy] = [width / 2 + margin, height / 2 + margin];
  return [-dx, dx].flatMap((across) => [-dy, dy].map((down) => ({ x: x + across, y: y + down })));
}

/** A* over the corners of the obstacles, each step a clear straight line. */
function shortestAmong(from: Point, to: Point, obstacles: readonly Box[], margin: number): Point[] | undefined {
  type Stop = { point: Point; cost: number; left: number; before?: Stop };
  const points = [from, to, ...obstacles.flatMap((box) => cornersOf(box, margin + CORNER_SLACK))];
  const open = points.map((point): Stop => ({ point, cost: point === from ? 0 : Infinity, left: distance(point, to) }));
  while (open.length) {
    const stop = open.reduce((best, other) => (other.cost + other.left < best.cost + best.left ? other : best));
    if (stop.cost === Infinity) break;
    if (stop.point === to) {
      const path: Point[] = [];
      for (let step: Stop | undefined = stop; step; step = step.before) path.unshift(step.point);
      return path;
    }
    open.splice(open.indexOf(stop), 1);
    for (const next of open) {
      const cost = stop.cost + distance(stop.point, next.point);
      if (cost >= next.cost || obstacles.some((box) => crosses(stop.point, next.point, box, margin))) continue;
      next.cost = cost;
      next.before = stop;
    }
  }
  return undefined;
}

/**
 * The shortest path that keeps `margin` from every obstacle. There is one whenever the obstacles stand apart, as
 * placed nodes do. An obstacle joins the search only once a path has hit it, so most are never considered.
 */
export function detour(from: Point, to: Point, obstacles: readonly Box[], margin: number): Point[] | undefined {
  const considered: Box[] = [];
  let path: Point[] | undefined = [from, to];
  while (path) {
    const points: Point[] = path;
    const hit = obstacles.filter((box) =>
      points.some((point, i) => i > 0 && crosses(points[i - 1], point, box, margin)),
    );
    if (hit.length === 0) break;
    considered.push(...hit);
    path = shortestAmong(from, to, considered, margin);
  }
  return path;
}
