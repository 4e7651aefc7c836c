import { type Box, overlap } from "./shapes.ts";

/** Room between two nodes for an edge with a mark at each end, or for an edge to pass. */
export const NODE_GAP = 28;
const DIRECTIONS = 16;
const FIRST_STEP = 4;
const STEP_GROWTH = 1.15;

/** The box at the first free place on widening rings about where it is. */
export function nearestFree<T extends Box>(box: T, taken: readonly Box[]): T {
  const isFree = (place: Box): boolean => !taken.some((other) => overlap(place, other, NODE_GAP));
  if (isFree(box)) return box;
  const { width, height } = box;
  for (let radius = FIRST_STEP; ; radius *= STEP_GROWTH) {
    for (let turn = 0; turn < DIRECTIONS; turn++) {
      const angle = (2 * Math.PI * turn) / DIRECTIONS;
      const [x, y] = [Math.round(box.x + radius * Math.cos(angle)), Math.round(box.y + radius * Math.sin(angle))];
      if (isFree({ x, y, width, height })) return { ...box, x, y };
    }
  }
}

/** Moves boxes until none overlap. Pinned boxes have first claim to their places, then earlier ones. */
export function separate<T extends Box & { pinned?: boolean }>(boxes: readonly T[]): T[] {
  const placed = [...boxes];
  const taken: Box[] = [];
  for (const pinned of [true, false]) {
    for (const [index, box] of boxes.entries()) {
      if (Boolean(box.pinned) !== pinned) continue;
      placed[index] = nearestFree(box, taken);
      taken.push(placed[index]);
    }
  }
  return placed;
}
