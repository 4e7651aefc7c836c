import type { TestDefinition } from "../definition.ts";

export const kci: TestDefinition = {
  name: "kci",
  label: "Kernel test (KCI)",
  advice: "The one to start with. It finds curved and straight relations among any mix of columns, at any size.",
  description: "a low-rank kernel conditional independence test, after Zhang et al. (2012)",
  options: [],
  usesBackend: true,
  refusal: () => undefined,
  cost: (rows, conditioningSize) => ({
    seconds: 1e-3 * (1 + conditioningSize) + 1e-6 * rows * (0.5 + 3 * conditioningSize),
    bytes: 8 * rows * (80 + 10 * conditioningSize),
  }),
  load: async () => (await import("./kci.ts")).runKci,
};
