import * as v from "valibot";
import { InputError } from "../../base/errors.ts";
import { type Graph, graphSchema } from "../graph.ts";
import { checkStructure } from "./builder.ts";

const holderSchema = v.union([v.object({ graph: graphSchema }), graphSchema]);

/** The graph in an analysis file, or a graph on its own in the same form. */
export function readJsonGraph(text: string): Graph {
  const parsed = v.safeParse(v.pipe(v.string(), v.parseJson(), holderSchema), text, { abortEarly: true });
  if (!parsed.success) {
    throw new InputError('This is not a graph in JSON: it needs "nodes", and "edges" with "from", "to" and "marks".');
  }
  const graph = "graph" in parsed.output ? parsed.output.graph : parsed.output;
  checkStructure(graph);
  return graph;
}
