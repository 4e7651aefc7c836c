import { compareNames, listOf } from "../../base/text.ts";
import { directedCycle } from "../relatives.ts";
import type { CausalGraph } from "./causal-graph.ts";
import { type Criterion, criterionFor, minimalSet } from "./criterion.ts";
import { pathsBetween, pathText } from "./paths.ts";

/** Why the criterion does not apply to this graph at all, if it does not. */
export function graphFault({ graph, kind }: CausalGraph): string | undefined {
  const cycle = directedCycle(graph);
  if (cycle) return `The graph has a cycle, ${cycle.join(" → ")}.`;
  const selected = kind === "pag" && graph.edges().find(({ marks }) => marks[0] === "tail" && marks[1] !== "arrow");
  if (!selected) return undefined;
  return `The edge ${pathText(graph, [selected.from, selected.to])} points to selection bias, which no adjustment removes.`;
}

function doubtAbout({ graph }: CausalGraph, x: string, y: string, doubtful: readonly string[]): string {
  const edges = (nodes: readonly string[]): string => listOf(nodes.map((node) => pathText(graph, [x, node])));
  const open = doubtful.filter((node) => !graph.directed(x, node));
  const invisible = doubtful.filter((node) => graph.directed(x, node));
  const doubts = [
    open.length > 0 && `leaves open whether ${x} is the cause in ${edges(open)}`,
    invisible.length > 0 && `cannot rule out a hidden common cause beside ${edges(invisible)}`,
  ];
  return `The graph ${doubts.filter(Boolean).join(", and ")}, by which ${x} may act on ${y}.`;
}

/** Why the set is not valid for the effect of x on y, if it is not. */
export function faultOfSet(causal: CausalGraph, x: string, y: string, set: readonly string[]): string | undefined {
  const { doubtful, forbidden, isValid } = criterionFor(causal, x, y);
  if (isValid(set)) return undefined;
  const barred = set.filter((node) => forbidden.has(node));
  if (doubtful.length) return doubtAbout(causal, x, y, doubtful);
  if (barred.length) return `${listOf(barred)} may lie on a causal path from ${x} to ${y}, or follow from one.`;
  const [path] = pathsBetween(causal, x, y, set).biasing;
  return `${path ? `The biasing path ${pathText(causal.graph, path)}` : "A biasing path"} stays open.`;
}

/** Why no measured set is valid. */
export function whyNotIdentified(causal: CausalGraph, x: string, y: string): string {
  const { doubtful, canonical } = criterionFor(causal, x, y);
  const fault = faultOfSet(causal, x, y, canonical) ?? "";
  return doubtful.length ? fault : `No set of measured variables blocks every biasing path. ${fault}`;
}

/**
 * Some valid sets, or none if there is none: a minimal one, the other causes of the outcome and its mediators, which
 * give the least variance (Henckel, Perković and Maathuis 2022), and the treatment's parents.
 */
export function adjustmentSets(causal: CausalGraph, x: string, y: string, criterion: Criterion): string[][] {
  const { graph, hidden } = causal;
  const { canonical, forbidden, isValid } = criterion;
  if (!isValid(canonical)) return [];
  const precise = canonical.filter((node) => graph.children(node).some((child) => forbidden.has(child)));
  const sets = [minimalSet(causal, y, canonical, isValid), precise, graph.parents(x).toSorted(compareNames)];
  const usable = sets.filter((set) => isValid(set) && !set.some((node) => hidden.has(node)));
  return [...new Map(usable.map((set) => [JSON.stringify(set), set])).values()];
}
