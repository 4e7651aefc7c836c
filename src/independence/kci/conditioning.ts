import { type Encoded, encodingOf } from "../../kernels/encoding.ts";
import { type Detail, predictorsOf } from "../../kernels/predictors.ts";
import { type RidgeBasis, ridgeBasis } from "../../kernels/ridge-basis.ts";
import { centreColumns } from "../../linalg/elementwise.ts";
import { column, columnRange, fromColumns, type Matrix } from "../../linalg/matrix.ts";
import type { Column } from "../../table/table.ts";
import type { TestContext } from "../definition.ts";

/** The levels of a categorical column between which dependence may change sign. */
const CONTRASTED_LEVELS = 4;

export function encoded(variable: Column, context: TestContext): Encoded {
  return context.cached(["kci encoded", variable.name], () => encodingOf(variable).at(variable.values));
}

/** The factorised features of Z, which every test given Z shares. */
export function basisOf(given: readonly Column[], context: TestContext, detail: Detail = "usual"): Promise<RidgeBasis> {
  const names = given.map(({ name }) => name);
  return context.cached(["kci basis", detail, ...names], () => {
    const variables = given.map((variable) => encoded(variable, context));
    const predictors = predictorsOf(variables, context.random("kci landmarks", ...names), detail);
    return ridgeBasis(predictors(variables), context.backend);
  });
}

/** Rises smoothly through the middle of a standard scale. */
function highAgainstLow(score: number): number {
  return Math.tanh(1.5 * score) / 2;
}

/** Of somewhat less variance, since a sign that turns twice is the rarer. */
function middleAgainstEnds(score: number): number {
  return Math.exp(-score * score) * 0.8;
}

/** Centred functions of one column of Z: high against low and middle against ends, or each common level. */
export function contrastsOf(variable: Column, context: TestContext): Matrix {
  return context.cached(["kci contrasts", variable.name], () => {
    const { points } = encoded(variable, context);
    if (points.cols > 1) return centreColumns(columnRange(points, 0, Math.min(points.cols, CONTRASTED_LEVELS)));
    const scores = column(points, 0);
    return centreColumns(fromColumns([scores.map(highAgainstLow), scores.map(middleAgainstEnds)]));
  });
}
