import { marksOf } from "./formats/edges.ts";
import type { Edge, Graph } from "./graph.ts";

/** A graph written in code, as "a --> b <-- c; b o-o d; e". Names hold no spaces. */
export function graphOf(text: string, hidden?: readonly string[]): Graph {
  const nodes = new Set<string>();
  const edges: Edge[] = [];
  for (const chain of text.split(";")) {
    const words = chain.split(/\s+/).filter(Boolean);
    for (let i = 0; i < words.length; i += 2) {
      nodes.add(words[i]);
      if (i === 0) continue;
      const marks = marksOf(words[i - 1]);
      if (!marks) throw new Error(`${words[i - 1]} is not an edge.`);
      edges.push({ from: words[i - 2], to: words[i], marks });
    }
  }
  return { nodes: [...nodes], edges, ...(hidden && { hidden: [...hidden] }) };
}
