import { bumps } from "../../kernels/bumps.ts";
import { bumpSpacing } from "../../kernels/encoding.ts";
import { joinColumns } from "../../kernels/predictors.ts";
import { fitRidge } from "../../kernels/ridge.ts";
import type { RidgeBasis } from "../../kernels/ridge-basis.ts";
import { singleIndex } from "../../kernels/single-index.ts";
import type { Backend } from "../../linalg/backend.ts";
import { symmetricEigen } from "../../linalg/eigen.ts";
import { add, squaredNorm } from "../../linalg/elementwise.ts";
import { asColumn, column, columnRange, type Matrix } from "../../linalg/matrix.ts";
import { crossProduct, multiply } from "../../linalg/products.ts";
import type { Tall } from "../../linalg/tall.ts";
import { standardise } from "../../stats/summary.ts";
import type { Column } from "../../table/table.ts";
import type { TestContext } from "../definition.ts";
import { encoded } from "./conditioning.ts";
import { ownFeatures, responseScales } from "./own-features.ts";

/** The regression of one variable on Z, on the standardised scale that Z predicts best. */
export interface MeanFit {
  readonly fitted: Float64Array;
  readonly residuals: Float64Array;
  /** The direction in Z along which the variable changes most, if Z has several columns, and bumps along it. */
  readonly index?: Float64Array;
  readonly extra: readonly Tall[];
}

/** A number for each level, chosen so that Z predicts it as well as it can. */
async function scoreLevels(indicators: Matrix, basis: RidgeBasis, backend: Backend): Promise<Matrix> {
  const { residuals } = await fitRidge(basis, indicators, backend);
  const fitted = add(indicators, await backend.evaluate(residuals), -1);
  const leading = columnRange(symmetricEigen(crossProduct(fitted)).vectors, 0, 1);
  return asColumn(standardise(multiply(indicators, leading).data));
}

export async function fitMean(
  variable: Column,
  given: readonly Column[],
  basis: RidgeBasis,
  context: TestContext,
): Promise<MeanFit> {
  const { backend } = context;
  const { kind, features } = ownFeatures(variable, context);
  const scales = kind === "unordered" ? await scoreLevels(features, basis, backend) : responseScales(variable, context);
  const inputs = given.map((z) => encoded(z, context).lines);
  const index = given.length > 1 ? singleIndex(joinColumns(inputs), column(scales, 0)) : undefined;
  const extra = index ? [bumps(index, bumpSpacing(scales.rows))] : [];

  const left = await backend.evaluate((await fitRidge(basis, scales, backend, { extra })).residuals);
  const errors = Array.from({ length: left.cols }, (_, j) => squaredNorm(columnRange(left, j, j + 1)));
  const best = errors.indexOf(Math.min(...errors));
  const residuals = column(left, best);
  return { fitted: add(asColumn(column(scales, best)), asColumn(residuals), -1).data, residuals, index, extra };
}
