/** A p-value near 1 has a huge negative Cauchy quantile, which would cancel strong evidence from another test. */
const LARGEST_P = 0.99;
/** Keeps the quantile finite. */
const SMALLEST_P = 1e-300;

/** One p-value from several that may depend on each other (Liu and Xie 2020). The weights are equal unless given. */
export function cauchyCombination(
  pValues: readonly number[],
  weights: readonly number[] = pValues.map(() => 1),
): number {
  let sum = 0;
  let totalWeight = 0;
  for (const [index, p] of pValues.entries()) {
    sum += weights[index] / Math.tan(Math.PI * Math.min(Math.max(p, SMALLEST_P), LARGEST_P));
    totalWeight += weights[index];
  }
  return Math.atan2(totalWeight, sum) / Math.PI;
}

/** Weights in proportion to exp(logWeight) that sum to 1, however large the logarithms. */
export function softmax(logWeights: readonly number[]): number[] {
  const largest = logWeights.reduce((a, b) => Math.max(a, b));
  const weights = logWeights.map((logWeight) => Math.exp(logWeight - largest));
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / total);
}
