import { direction, type Orientation, type Proposal, type Rule } from "./orientation.ts";

// Each rule directs an open edge a — b as a → b (Meek 1995). Where a rule needs two nodes not to be adjacent, it
// also needs the tests to have shown that they form no collider.

/** c → a — b: the other way would be a new collider. */
function* rule1(orientation: Orientation): Generator<Proposal> {
  for (const [a, b] of orientation.circles()) {
    for (const c of orientation.graph.parents(a)) {
      const test = orientation.nonCollider(c, a, b);
      if (test) yield { ends: direction(a, b), rule: "meek-1", via: [c], ...test };
    }
  }
}

/** a → c → b: the other way would be a cycle. */
function* rule2(orientation: Orientation): Generator<Proposal> {
  const { graph } = orientation;
  for (const [a, b] of orientation.circles()) {
    const c = graph.children(a).find((child) => graph.directed(child, b));
    if (c !== undefined) yield { ends: direction(a, b), rule: "meek-2", via: [c] };
  }
}

/** a — c → b and a — d → b. */
function* rule3(orientation: Orientation): Generator<Proposal> {
  for (const [a, b] of orientation.circles()) {
    const parents = orientation.graph.parents(b);
    for (const [index, c] of parents.entries()) {
      for (const d of parents.slice(index + 1)) {
        const test = orientation.nonCollider(c, a, d);
        if (test) yield { ends: direction(a, b), rule: "meek-3", via: [c, d], ...test };
      }
    }
  }
}

/** a — c → d → b, with d adjacent to a. Only knowledge can bring this about. */
function* rule4(orientation: Orientation): Generator<Proposal> {
  const { graph } = orientation;
  for (const [a, b] of orientation.circles()) {
    for (const d of graph.parents(b).filter((parent) => graph.adjacent(a, parent))) {
      for (const c of graph.parents(d)) {
        const test = orientation.nonCollider(c, a, b);
        if (test) yield { ends: direction(a, b), rule: "meek-4", via: [c, d], ...test };
      }
    }
  }
}

export const MEEK_RULES: readonly Rule[] = [rule1, rule2, rule3, rule4];
