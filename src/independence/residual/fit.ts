import { cholesky, solveCholesky } from "../../linalg/cholesky.ts";
import { add, addRidge, dot, scale, squaredNorm } from "../../linalg/elementwise.ts";
import { type Matrix, zeros } from "../../linalg/matrix.ts";
import { sum } from "../../stats/summary.ts";
import type { Levels } from "../levels.ts";
import { countIndicators } from "./design.ts";
import type { Link } from "./links.ts";

/** A normal prior with standard deviation 3 on each log odds ratio: finite under separation, and otherwise faint. */
const RIDGE = 0.1;
/** The gain in log likelihood that is not worth another step. */
const TOLERANCE = 1e-6;
const MOST_STEPS = 200;

interface Model {
  readonly link: Link;
  /** For each stratum, the rows at each level. */
  readonly counts: readonly number[][];
  /** The predictors of the marginal frequencies, from which the coefficients are departures. */
  readonly offsets: readonly number[];
  /** For each stratum, the indicators that are on. The first is the intercept. */
  readonly indicators: readonly number[][];
  /** Where the coefficient of an indicator in a predictor is kept. */
  index(indicator: number, predictor: number): number;
}

interface Fit {
  readonly coefficients: Matrix;
  readonly probabilities: number[][];
  /** The penalised log likelihood. NaN when the levels' thresholds cross. */
  readonly objective: number;
}

function evaluate({ link, counts, offsets, indicators, index }: Model, coefficients: Matrix): Fit {
  const probabilities = indicators.map((on) =>
    link.probabilities(
      offsets.map((offset, j) =>
        on.reduce((total, indicator) => total + coefficients.data[index(indicator, j)], offset),
      ),
    ),
  );
  const likelihood = sum(
    counts.map((row, s) => sum(row.map((count, level) => count * Math.log(probabilities[s][level])))),
  );
  return { coefficients, probabilities, objective: likelihood - (RIDGE * squaredNorm(coefficients)) / 2 };
}

/** The penalised score and expected information. */
function derivatives({ link, counts, offsets, indicators, index }: Model, fit: Fit): [Matrix, Matrix] {
  const size = fit.coefficients.rows;
  const gradient = scale(fit.coefficients, -RIDGE);
  const information = zeros(size, size);
  for (const [s, p] of fit.probabilities.entries()) {
    const scores = p.map((_, level) => link.score(p, level));
    const places = offsets.map((_, j) => indicators[s].map((indicator) => index(indicator, j)));
    const rows = sum(counts[s]);
    for (let j = 0; j < offsets.length; j++) {
      const slope = scores.reduce((total, score, level) => total + counts[s][level] * score[j], 0);
      for (const a of places[j]) gradient.data[a] += slope;
      for (let k = 0; k < offsets.length; k++) {
        const curvature = rows * scores.reduce((total, score, level) => total + p[level] * score[j] * score[k], 0);
        if (curvature === 0) continue;
        for (const a of places[j]) for (const b of places[k]) information.data[a * size + b] += curvature;
      }
    }
  }
  return [gradient, addRidge(information, RIDGE)];
}

function indicatorsOf(factors: readonly Levels[], stratum: number): number[] {
  const on = [0];
  let start = 1;
  for (const { codes, count } of factors) {
    on.push(start + codes[stratum]);
    start += count;
  }
  return on;
}

/** Each stratum's probabilities under a model that is additive in the factors, by Fisher scoring with step halving. */
export function fitProbabilities(counts: readonly number[][], factors: readonly Levels[], link: Link): number[][] {
  const totals = counts[0].map((_, level) => sum(counts.map((row) => row[level])));
  const offsets = link.predictors(totals.map((total) => total / sum(totals)));
  const width = offsets.length;
  const index: Model["index"] = (indicator, predictor) =>
    link.sharesSlopes && indicator > 0 ? width + indicator - 1 : indicator * width + predictor;
  const model: Model = { link, counts, offsets, index, indicators: counts.map((_, s) => indicatorsOf(factors, s)) };

  let fit = evaluate(model, zeros(index(countIndicators(factors), width - 1) + 1, 1));
  for (let step = 0; step < MOST_STEPS; step++) {
    const [gradient, information] = derivatives(model, fit);
    const direction = solveCholesky(cholesky(information), gradient);
    const gain = dot(gradient.data, direction.data) / 2;
    let next: Fit | undefined;
    for (let length = 1; !(next && next.objective > fit.objective); length /= 2) {
      if (!(length * gain > TOLERANCE)) return fit.probabilities;
      next = evaluate(model, add(fit.coefficients, direction, length));
    }
    fit = next;
  }
  throw new Error("The model of a column given the conditioning set did not converge.");
}
