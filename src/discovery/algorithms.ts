import { InputError } from "../base/errors.ts";
import type { OptionSpec } from "../base/options.ts";
import type { Search } from "./search.ts";

/** A search as the registry lists it. Its code loads on demand, so that a form need not carry it. */
export interface AlgorithmDefinition {
  readonly name: string;
  readonly label: string;
  /** When to use it, in a line. */
  readonly advice: string;
  /** How a methods paragraph names it, with its papers by author and year. */
  readonly description: string;
  readonly options: readonly OptionSpec[];
  /** True when the request must carry `reweighted`. */
  readonly reweights?: boolean;
  load(): Promise<Search>;
}

export const DEFAULT_ALGORITHM = "pc";

const COLLIDERS: OptionSpec = {
  name: "colliders",
  label: "Collider rule",
  help: "How to tell a common effect: by the set that removed the edge, or by all separating sets, their majority, or the one with the largest p-value.",
  kind: "choice",
  choices: ["sepset", "conservative", "majority", "max-p"],
  default: "max-p",
};

/** Every search. The settings form, the command-line help and option validation all follow from this list. */
export const ALGORITHMS: readonly AlgorithmDefinition[] = [
  {
    name: "pc",
    label: "PC",
    advice: "Use it when every common cause of two columns is itself a column.",
    description: "the PC-stable algorithm (Colombo and Maathuis 2014) with the orientation rules of Meek (1995)",
    options: [COLLIDERS],
    load: async () => (await import("./pc.ts")).pc,
  },
];

export function algorithmNamed(name: string): AlgorithmDefinition {
  const algorithm = ALGORITHMS.find((candidate) => candidate.name === name);
  if (algorithm) return algorithm;
  const names = ALGORITHMS.map((known) => known.name).join(", ");
  throw new InputError(`There is no algorithm "${name}". The algorithms are ${names}.`);
}
