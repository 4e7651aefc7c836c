import { refuseContinuous } from "../column-refusal.ts";
import type { TestDefinition } from "../definition.ts";

export const residual: TestDefinition = {
  name: "residual",
  label: "Residual",
  advice: "For categorical and ordinal columns. Keeps its power as Z grows; between ordinal columns it seeks a trend.",
  description:
    "the residual test for categorical and ordinal data (Ankan and Textor 2023), with a model-based covariance and terms for dependence that changes sign",
  options: [
    {
      name: "interactions",
      label: "Interactions",
      help: "The interactions among conditioning columns that the models of x and y include. auto takes as many as the rows can bear.",
      kind: "choice",
      choices: ["auto", "none", "pairs", "all"],
      default: "auto",
    },
  ],
  refusal: (columns) => refuseContinuous("residual", columns),
  cost: (rows, conditioningSize) => ({
    seconds: (3e-4 + 1e-7 * rows) * (1 + conditioningSize),
    bytes: 8 * rows * (conditioningSize + 30),
  }),
  load: async () => (await import("./residual.ts")).runResidual,
};
