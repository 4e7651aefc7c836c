import { InputError } from "../../base/errors.ts";
import type { Edge, Graph } from "../graph.ts";
import { GraphBuilder } from "./builder.ts";
import { forwards, marksOf, tokenOf } from "./edges.ts";
import type { GraphFormat, ReadGraph, Written } from "./format.ts";
import { quote, renameFor } from "./names.ts";

const NODES_HEADER = "Graph Nodes:";
const EDGES_HEADER = "Graph Edges:";
/** Attributes and lists of triples, which say nothing of the nodes and edges. */
const OTHER_HEADER = /^(Graph (Node |Edge )?Attributes|(Ambiguous|Underline|Dotted underline) triples.*):$/i;
const NULL_EDGE = "...";

/** The format has no quoting, brackets mark hidden and selection nodes, and causal-learn takes "Nodes:" for a header. */
function repair(name: string): string {
  return name
    .replace(/[\s;,\p{Cc}\p{Cs}]/gu, "_")
    .replace(/^\((.*)\)$|^\[(.*)\]$/, "_$1$2_")
    .replace(/^Nodes:$/, "Nodes_");
}

function write(graph: Graph): Written {
  const { nameOf, notes } = renameFor("Tetrad's format", graph.nodes, repair);
  const hidden = new Set(graph.hidden);
  const nodes = graph.nodes.map((node) => (hidden.has(node) ? `(${nameOf(node)})` : nameOf(node)));
  const edges = graph.edges.map(forwards).map(({ from, to, marks, visible }, index) => {
    const property = visible === undefined ? "" : visible ? " nl" : " pl";
    return `${index + 1}. ${nameOf(from)} ${tokenOf(marks)} ${nameOf(to)}${property}`;
  });
  return { text: [NODES_HEADER, nodes.join(";"), "", EDGES_HEADER, ...edges, ""].join("\n"), notes };
}

function readNodes(line: string, builder: GraphBuilder): void {
  for (const entry of line.split(/[;,]/).map((part) => part.trim())) {
    if (entry === "") continue;
    if (/^\[.+\]$/.test(entry)) {
      throw new InputError(`${quote(entry)} is a selection node, which Sepset does not model. Remove it.`);
    }
    const hidden = /^\((.+)\)$/.exec(entry)?.[1];
    builder.declare(hidden ?? entry);
    if (hidden) builder.hide(hidden);
  }
}

function readEdge(line: string, number: number): Edge | undefined {
  const words = line.split(/\s+/);
  const numbered = /^\d+\.?$/.test(words[0]) && words.length > 3 && (words[2] === NULL_EDGE || marksOf(words[2]));
  const [from, token = "", to, ...extras] = numbered ? words.slice(1) : words;
  if (token === NULL_EDGE) return undefined;
  const marks = marksOf(token);
  const plainExtras = extras.every((word) => /^(dd|pd|nl|pl)$/.test(word)) || extras.some((word) => word[0] === "[");
  if (!marks || to === undefined || !plainExtras) {
    throw new InputError(
      `Line ${number}, ${quote(line)}, is not an edge. Write "1. A --> B", with no spaces in the names, ` +
        "and one of -->, ---, <->, o->, o-o and --o.",
    );
  }
  // The edge's own properties follow the bootstrap's brackets, which hold those of other edges.
  const properties = extras.join(" ").split("]").at(-1)?.split(/[\s;]/) ?? [];
  if (properties.includes("nl")) return { from, to, marks, visible: true };
  return properties.includes("pl") ? { from, to, marks, visible: false } : { from, to, marks };
}

function read(text: string): ReadGraph {
  const builder = new GraphBuilder();
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.trim());
  if (!lines.includes(NODES_HEADER) || !lines.includes(EDGES_HEADER)) {
    throw new InputError(`A graph in Tetrad's format needs a line "${NODES_HEADER}" and a line "${EDGES_HEADER}".`);
  }
  const edges: { edge: Edge; number: number }[] = [];
  let section: "nodes" | "edges" | "other" = "other";
  for (const [index, line] of lines.entries()) {
    if (line === NODES_HEADER) section = "nodes";
    else if (line === EDGES_HEADER) section = "edges";
    else if (OTHER_HEADER.test(line)) section = "other";
    else if (section === "nodes") readNodes(line, builder);
    else if (section === "edges" && line !== "") {
      const edge = readEdge(line, index + 1);
      if (edge) edges.push({ edge, number: index + 1 });
    }
  }
  for (const { edge, number } of edges) {
    // Tetrad would make a new node, which turns a slip of the pen into a different graph.
    const stranger = [edge.from, edge.to].find((node) => !builder.has(node));
    if (stranger !== undefined) {
      throw new InputError(`Line ${number} uses ${quote(stranger)}, which is not listed under "${NODES_HEADER}".`);
    }
    builder.join(edge);
  }
  return { graph: builder.build() };
}

export const tetrad: GraphFormat = {
  name: "tetrad",
  label: "Tetrad",
  advice: "Text that Tetrad and causal-learn read.",
  extension: "txt",
  mediaType: "text/plain",
  write,
  read,
  recognises: (text) => /^[ \t]*Graph (Nodes|Edges):/m.test(text),
};
