// The generalised adjustment criterion (Perković, Textor, Kalisch and Maathuis 2018), with its extension to CPDAGs that
// hold background knowledge (Perković, Kalisch and Maathuis 2017).
import { compareNames } from "../../base/text.ts";
import { MixedGraph } from "../mixed-graph.ts";
import { ancestors, possibleAncestors, reachable } from "../relatives.ts";
import { separated } from "../separation.ts";
import type { CausalGraph } from "./causal-graph.ts";

/** The nodes themselves, and those that one of them causes in some graph of the class, by a path outside `avoided`. */
export function possibleDescendants(
  { graph, kind }: CausalGraph,
  nodes: readonly string[],
  avoided: readonly string[] = [],
): Set<string> {
  const onward = (node: string): string[] =>
    graph.neighbours(node).filter((next) => graph.mark(node, next) !== "arrow" && !avoided.includes(next));
  if (kind !== "cpdag") return reachable(nodes, onward);
  // With knowledge, a --- b --- c may have the shortcut a <-- c. Paths that have no shortcuts reach all that can be.
  const cameFrom = new Map(nodes.map((node) => [node, new Set<string>()]));
  const steps = nodes.flatMap((node) => onward(node).map((next) => [node, next]));
  for (const [last, node] of steps) {
    const known = cameFrom.get(node) ?? new Set();
    if (known.has(last)) continue;
    cameFrom.set(node, known.add(last));
    for (const next of onward(node)) if (next !== last && !graph.adjacent(last, next)) steps.push([node, next]);
  }
  return new Set(cameFrom.keys());
}

export interface Criterion {
  /** The neighbours of the treatment through which it may cause the outcome. */
  readonly firstSteps: readonly string[];
  /** Those of them whose edge may point the other way, or be confounded. With any, no set is valid. */
  readonly doubtful: readonly string[];
  /** What may lie on a causal path, or follow from something that does. */
  readonly forbidden: ReadonlySet<string>;
  /** If any set of measured nodes is valid, this one is. */
  readonly canonical: readonly string[];
  isValid(set: readonly string[]): boolean;
}

export function criterionFor(causal: CausalGraph, x: string, y: string): Criterion {
  const { graph, member, hidden } = causal;
  const behind = [x, ...graph.parents(x)];
  const firstSteps = graph
    .neighbours(x)
    .filter((next) => graph.mark(x, next) !== "arrow" && possibleDescendants(causal, [next], behind).has(y));
  const doubtful = firstSteps.filter((next) => !causal.visible(x, next));
  const forbidden = possibleDescendants(causal, firstSteps);

  // Given the other two conditions, a set blocks the non-causal paths of every member if it does so in one.
  const backDoor = new MixedGraph(member.toGraph());
  const causes = ancestors(member, [y]);
  for (const child of member.children(x)) if (causes.has(child)) backDoor.remove(x, child);

  const isAllowed = (node: string): boolean => node !== x && node !== y && !forbidden.has(node);
  return {
    firstSteps,
    doubtful,
    forbidden,
    canonical: [...possibleAncestors(graph, [x, y])]
      .filter((node) => isAllowed(node) && !hidden.has(node))
      .sort(compareNames),
    isValid: (set) => doubtful.length === 0 && set.every(isAllowed) && separated(backDoor, x, y, set),
  };
}

/** A valid subset from which nothing can be dropped. It keeps the outcome's neighbours longest, as they cut noise. */
export function minimalSet(
  { graph }: CausalGraph,
  outcome: string,
  valid: readonly string[],
  isValid: (set: readonly string[]) => boolean,
): string[] {
  let kept = [...valid];
  const order = [...reachable([outcome], (node) => graph.neighbours(node)), ...valid];
  for (let size = Number.POSITIVE_INFINITY; kept.length < size; ) {
    size = kept.length;
    for (const node of kept.toSorted((a, b) => order.indexOf(b) - order.indexOf(a))) {
      const fewer = kept.filter((other) => other !== node);
      if (isValid(fewer)) kept = fewer;
    }
  }
  return kept;
}
