import { forwards } from "../../graph/formats/edges.ts";
import type { Edge, Mark } from "../../graph/graph.ts";

const SYMBOLS: Record<`${Mark} ${Mark}`, string> = {
  "tail tail": "—",
  "tail arrow": "→",
  "arrow tail": "←",
  "arrow arrow": "↔",
  "circle arrow": "o→",
  "arrow circle": "←o",
  "circle circle": "o–o",
  "tail circle": "–o",
  "circle tail": "o–",
};

export function symbolOf([atFrom, atTo]: Edge["marks"]): string {
  return SYMBOLS[`${atFrom} ${atTo}`];
}

/** "a → b", "a o→ b", "a — b". */
export function edgeText(edge: Edge): string {
  const { from, to, marks } = forwards(edge);
  return `${from} ${symbolOf(marks)} ${to}`;
}
