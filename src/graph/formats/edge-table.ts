import * as v from "valibot";
import { InputError } from "../../base/errors.ts";
import { type Graph, graphSchema } from "../graph.ts";
import { GraphBuilder } from "./builder.ts";
import { delimiterOf, readCells, writeCells } from "./cells.ts";
import { forwards, hiddenNotes } from "./edges.ts";
import type { GraphFormat, ReadGraph, WriteOptions, Written } from "./format.ts";
import { renameFor } from "./names.ts";

const HEADER = ["from", "to", "mark_from", "mark_to"];
const marksSchema = graphSchema.entries.edges.item.entries.marks;

/** One row for each edge, then one for each node that has none, so that no node is lost. */
function write(graph: Graph, { edgeFields = [] }: WriteOptions): Written {
  const { nameOf, notes } = renameFor("A table of edges", graph.nodes, (name) => name);
  const joined = new Set(graph.edges.flatMap((edge) => [edge.from, edge.to]));
  const header = [...HEADER, ...edgeFields.map((field) => field.name)];
  const written = writeCells([
    header,
    ...graph.edges
      .map(forwards)
      .map((edge) => [nameOf(edge.from), nameOf(edge.to), ...edge.marks, ...edgeFields.map((field) => field.of(edge))]),
    ...graph.nodes.filter((node) => !joined.has(node)).map((node) => header.map((_, i) => (i ? "" : nameOf(node)))),
  ]);
  return { text: written.text, notes: [...notes, ...written.notes, ...hiddenNotes(graph)] };
}

function read(text: string): ReadGraph {
  const [header = [], ...rows] = readCells(text, delimiterOf(text) ?? ",");
  const columns = HEADER.map((name) => header.findIndex((cell) => cell.trim().toLowerCase() === name));
  // With only "from" and "to", every edge is an arrow. Another column might have said otherwise.
  const arrowsOnly = header.length === 2;
  if (columns.slice(0, arrowsOnly ? 2 : 4).includes(-1)) {
    throw new InputError(`A table of edges has the columns ${HEADER.join(", ")}, or only the first two for arrows.`);
  }
  const builder = new GraphBuilder();
  for (const [index, row] of rows.entries()) {
    const [from, to, atFrom, atTo] = columns.map((column) => row[column] ?? "");
    const marks = arrowsOnly ? ["tail", "arrow"] : [atFrom.trim(), atTo.trim()];
    if (from !== "" && to + atFrom + atTo === "") builder.mention(from);
    else if (from !== "" && to !== "" && row.length === header.length && v.is(marksSchema, marks)) {
      builder.join({ from, to, marks });
    } else {
      throw new InputError(
        `Row ${index + 2} is not an edge: it needs two names and two marks (tail, arrow or circle).`,
      );
    }
  }
  return { graph: builder.build() };
}

export const edgeTable: GraphFormat = {
  name: "csv",
  label: "Edge table",
  advice: "One row for each edge, with its evidence, as CSV.",
  extension: "csv",
  mediaType: "text/csv",
  write,
  read,
  recognises: (text) => /^\s*"?from"?[,;\t] *"?to\b/i.test(text),
};
