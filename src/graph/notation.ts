import type { Edge, Graph, Mark } from "./graph.ts";

const LEFT: Record<Mark, string> = { tail: "-", arrow: "<", circle: "o" };
const RIGHT: Record<Mark, string> = { tail: "-", arrow: ">", circle: "o" };

/** "-->", "o->", "<->" and so on. */
export function edgeSymbol([left, right]: Edge["marks"]): string {
  return `${LEFT[left]}-${RIGHT[right]}`;
}

function markOf(symbol: string): Mark {
  return symbol === "-" ? "tail" : symbol === "o" ? "circle" : "arrow";
}

/** A graph written in code, as "a --> b <-- c; b o-o d; e". Names hold no spaces, and nothing is checked. */
export function graphOf(text: string, hidden?: readonly string[]): Graph {
  const nodes = new Set<string>();
  const edges: Edge[] = [];
  for (const chain of text.split(";")) {
    const words = chain.split(/\s+/).filter(Boolean);
    for (let i = 0; i < words.length; i += 2) {
      nodes.add(words[i]);
      if (i)
        edges.push({ from: words[i - 2], to: words[i], marks: [markOf(words[i - 1][0]), markOf(words[i - 1][2])] });
    }
  }
  return { nodes: [...nodes], edges, ...(hidden && { hidden: [...hidden] }) };
}
