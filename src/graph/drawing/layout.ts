import type { Graph } from "../graph.ts";
import { force } from "./force.ts";
import { layered } from "./layered.ts";
import { type Part, partsOf } from "./part.ts";
import { type PlacedNode, type Position, placeNodes, positionOf } from "./positions.ts";
import { separate } from "./separate.ts";
import { boundsOf } from "./shapes.ts";

export type LayoutKind = "layered" | "force";

export interface LayoutOptions {
  /** By default layered, unless the graph is so large that its layers would be too wide to read. */
  layout?: LayoutKind;
  /** Earlier positions. Those that are pinned are kept. */
  positions?: readonly Position[];
  /** The frame's width over its height. */
  aspect?: number;
}

const MOST_LAYERED_NODES = 40;
const PAGE_ASPECT = 4 / 3;
const PART_GAP = 44;

function arrange(part: Part, layout: LayoutKind, aspect: number): PlacedNode[] {
  const points = part.links.length === 0 ? [{ x: 0, y: 0 }] : { layered, force }[layout](part, aspect);
  return separate(part.nodes.map(({ name, ...label }, index) => ({ node: name, ...label, ...points[index] })));
}

/** Sets the parts in centred rows, like words in a paragraph. */
function pack(parts: readonly PlacedNode[][], aspect: number): Position[] {
  const items = parts.map((nodes) => ({ nodes, bounds: boundsOf(nodes, PART_GAP / 2) }));
  const area = items.reduce((sum, { bounds }) => sum + bounds.width * bounds.height, 0);
  const largest = items.at(0)?.bounds ?? boundsOf([]);
  // A part that is most of the picture has a row to itself.
  const wanted = largest.width * largest.height > area / 2 ? 0 : Math.sqrt(area * aspect);
  const widest = items.reduce((most, { bounds }) => Math.max(most, bounds.width), wanted);
  const rows: { items: typeof items; width: number; height: number }[] = [];
  for (const item of items) {
    if ((rows.at(-1)?.width ?? Infinity) + item.bounds.width > widest) rows.push({ items: [], width: 0, height: 0 });
    const row = rows[rows.length - 1];
    row.items.push(item);
    row.width += item.bounds.width;
    row.height = Math.max(row.height, item.bounds.height);
  }
  const positions: Position[] = [];
  let top = -rows.reduce((sum, row) => sum + row.height, 0) / 2;
  for (const row of rows) {
    let left = -row.width / 2;
    for (const { nodes, bounds } of row.items) {
      const [dx, dy] = [left + bounds.width / 2 - bounds.x, top + bounds.height / 2 - bounds.y];
      // Adding zero turns −0, which JSON would not bring back, into 0.
      for (const { node, x, y } of nodes)
        positions.push({ node, x: Math.round(x + dx) + 0, y: Math.round(y + dy) + 0 });
      left += bounds.width;
    }
    top += row.height;
  }
  return positions;
}

/** A position for every node, in the graph's order, with no two labels overlapping. */
export function layOut(graph: Graph, options: LayoutOptions = {}): { layout: LayoutKind; positions: Position[] } {
  const parts = partsOf(graph);
  const suited = (parts[0]?.nodes.length ?? 0) > MOST_LAYERED_NODES ? "force" : "layered";
  const { layout = suited, positions = [], aspect = PAGE_ASPECT } = options;
  const fresh = pack(
    parts.map((part) => arrange(part, layout, aspect)),
    aspect,
  );
  const pinned = positions.filter((position) => position.pinned);
  return { layout, positions: placeNodes(graph.nodes, [...fresh, ...pinned]).map(positionOf) };
}
