import { softmax } from "../../stats/combine.ts";

/** How a row's linear predictors give the probabilities of its levels. */
export interface Link {
  /** True when the predictors differ only in their intercepts. */
  readonly sharesSlopes: boolean;
  /** The predictors that give these probabilities. */
  predictors(probabilities: readonly number[]): number[];
  probabilities(predictors: readonly number[]): number[];
  /** The derivatives of one level's log probability by each predictor. */
  score(probabilities: readonly number[], level: number): number[];
}

/** Multinomial logistic. No level is left out as the baseline, so the ridge treats all alike. */
export const multinomial: Link = {
  sharesSlopes: false,
  predictors: (probabilities) => probabilities.map(Math.log),
  probabilities: softmax,
  score: (probabilities, level) => probabilities.map((p, j) => Number(j === level) - p),
};

/** P(V ≤ j) for every level but the last. */
function cumulative(probabilities: readonly number[]): number[] {
  let total = 0;
  return probabilities.slice(0, -1).map((p) => {
    total += p;
    return total;
  });
}

/** Predictor j is the log odds of V ≤ j. With two levels this is logistic regression. */
export const proportionalOdds: Link = {
  sharesSlopes: true,
  predictors: (probabilities) => cumulative(probabilities).map((below) => Math.log(below / (1 - below))),
  probabilities(predictors) {
    const below = [0, ...predictors.map((predictor) => 1 / (1 + Math.exp(-predictor))), 1];
    return below.slice(1).map((upper, j) => upper - below[j]);
  },
  score: (probabilities, level) =>
    cumulative(probabilities).map(
      (below, j) => ((Number(j === level) - Number(j === level - 1)) * below * (1 - below)) / probabilities[level],
    ),
};
