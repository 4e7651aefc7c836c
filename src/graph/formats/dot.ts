import { InputError } from "../../base/errors.ts";
import type { Edge, Graph, Mark } from "../graph.ts";
import { GraphBuilder } from "./builder.ts";
import { forwards } from "./edges.ts";
import type { GraphFormat, Placement, ReadGraph, WriteOptions, Written } from "./format.ts";
import { quote, renameFor } from "./names.ts";
import { type Attributes, pointOf, quoted, readStatements } from "./statements.ts";

const NO_SUBGRAPHS = "Sepset does not read DOT's subgraphs. Move their nodes and edges to the top level.";
const SHAPES: Record<Mark, string> = { tail: "none", arrow: "normal", circle: "odot" };

/** DOT cannot escape a backslash in a name, and Graphviz keeps names that start with % for itself. */
function repair(name: string): string {
  return name.replace(/[\p{Cc}\p{Cs}\\]|^%/gu, "_");
}

/** A label, unlike a name, has escapes and HTML entities. */
function labelOf(name: string): string {
  const escaped = name.replaceAll("&", "&amp;").replaceAll("\\", "&#92;&#92;");
  return quoted(escaped.replace(/[\p{Cc}\p{Cs}]/gu, " "));
}

function write(graph: Graph, { positions = [] }: WriteOptions): Written {
  const { nameOf, notes } = renameFor("DOT", graph.nodes, repair);
  // Graphviz's y grows upwards.
  const points = new Map(positions.map(({ node, x, y }) => [node, `${x.toFixed(1)},${(0 - y).toFixed(1)}`]));
  const hidden = new Set(graph.hidden);
  const list = (attributes: (string | false | undefined)[]): string =>
    attributes.some(Boolean) ? ` [${attributes.filter(Boolean).join(", ")}]` : "";
  const nodes = graph.nodes.map(
    (node) =>
      quoted(nameOf(node)) +
      list([
        (nameOf(node) !== node || node.includes("&")) && `label=${labelOf(node)}`,
        hidden.has(node) && "style=dashed, hidden=true",
        points.has(node) && `pos="${points.get(node)}"`,
      ]),
  );
  const edges = graph.edges
    .map(forwards)
    .map(
      ({ from, to, marks, rare }) =>
        `${quoted(nameOf(from))} -> ${quoted(nameOf(to))}` +
        list([`dir=both, arrowtail=${SHAPES[marks[0]]}, arrowhead=${SHAPES[marks[1]]}`, rare && "style=dashed"]),
    );
  return { text: `digraph {\n${[...nodes, ...edges].map((line) => `  ${line};\n`).join("")}}\n`, notes };
}

function markOf(shape = "normal"): Mark {
  if (shape === "none") return "tail";
  if (shape === "odot") return "circle";
  if (/^(normal|vee|open|empty|onormal)$/.test(shape)) return "arrow";
  throw new InputError(`The arrow shape ${quote(shape)} is no mark of a causal graph. Use normal, odot or none.`);
}

function marksFrom(arrow: string, attributes: Attributes): Edge["marks"] {
  const direction = attributes.get("dir") ?? (arrow === "->" ? "forward" : "none");
  if (!["->", "--"].includes(arrow) || !["forward", "back", "both", "none"].includes(direction)) {
    throw new InputError(
      'An edge in DOT is -> or --, with "dir" forward, back, both or none. Is this DAGitty\'s text?',
    );
  }
  return [
    direction === "back" || direction === "both" ? markOf(attributes.get("arrowtail")) : "tail",
    direction === "forward" || direction === "both" ? markOf(attributes.get("arrowhead")) : "tail",
  ];
}

function read(text: string): ReadGraph {
  const builder = new GraphBuilder();
  const positions = new Map<string, Placement>();
  let edgeDefaults: Attributes = new Map();
  readStatements(text, {
    defaults(keyword, attributes, nested) {
      if (/^edge$/i.test(keyword)) {
        if (nested) throw new InputError(NO_SUBGRAPHS);
        edgeDefaults = new Map([...edgeDefaults, ...attributes]);
      }
      return /^(graph|node|edge)$/i.test(keyword);
    },
    node(node, attributes) {
      builder.mention(node);
      if (attributes.get("hidden") === "true") builder.hide(node);
      const point = pointOf(attributes.get("pos"));
      if (point) positions.set(node, { node, x: point.x, y: 0 - point.y });
    },
    edge(from, arrow, to, own) {
      const attributes = new Map([...edgeDefaults, ...own]);
      // An invisible edge only steers the layout.
      if (attributes.get("style") !== "invis") builder.join({ from, to, marks: marksFrom(arrow, attributes) });
    },
  });
  if (/\bsubgraph\b/i.test(text.replace(/"[^"]*"/g, "")) && builder.has("subgraph")) {
    throw new InputError(NO_SUBGRAPHS);
  }
  return { graph: builder.build(), positions: [...positions.values()] };
}

export const dot: GraphFormat = {
  name: "dot",
  label: "DOT",
  advice: "For drawing with Graphviz.",
  extension: "dot",
  mediaType: "text/vnd.graphviz",
  write,
  read,
  recognises: (text) => /^[ \t]*(strict\s)?(di)?graph\b[^{[\n]{0,200}\s?\{/im.test(text),
};
