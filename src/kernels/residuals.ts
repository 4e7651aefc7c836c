import type { Backend } from "../linalg/backend.ts";
import { centreColumns } from "../linalg/elementwise.ts";
import { asColumn, column, fromColumns, type Matrix } from "../linalg/matrix.ts";
import { seededRandom } from "../stats/random.ts";
import { standardDeviation, standardise } from "../stats/summary.ts";
import { bumps } from "./bumps.ts";
import { bumpSpacing, encodingOf } from "./encoding.ts";
import { joinColumns, predictorsOf } from "./predictors.ts";
import { fitRidge } from "./ridge.ts";
import { ridgeBasis } from "./ridge-basis.ts";
import { singleIndex } from "./single-index.ts";
import type { Variable } from "./variable.ts";

/** Each target less its smooth fit on the given variables, in its own units: the first regression of `kci`. */
export async function residualsGiven(targets: Matrix, given: readonly Variable[], backend: Backend): Promise<Matrix> {
  if (given.length === 0) return centreColumns(targets);
  const variables = given.map((variable) => encodingOf(variable).at(variable.values));
  const basis = await ridgeBasis(predictorsOf(variables, seededRandom(0, "residuals"))(variables), backend);
  const inputs = joinColumns(variables.map(({ lines }) => lines));
  const residuals: Float64Array[] = [];
  for (let j = 0; j < targets.cols; j++) {
    const [target, unit] = [standardise(column(targets, j)), standardDeviation(column(targets, j))];
    const extra = given.length > 1 ? [bumps(singleIndex(inputs, target), bumpSpacing(targets.rows))] : [];
    const fit = await fitRidge(basis, asColumn(target), backend, { extra });
    residuals.push((await backend.evaluate(fit.residuals)).data.map((value) => value * unit));
  }
  return fromColumns(residuals, targets.rows);
}
