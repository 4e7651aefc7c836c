import { joinColumns } from "/tmp/rare/kci/src/kernels/predictors.ts";
import { scale, squaredNorm } from "../../linalg/elementwise.ts";
import { columnRange, type Matrix, zeros } from "../../linalg/matrix.ts";
import type { Column } from "../../table/table.ts";
import type { Sample, TestContext } from "../definition.ts";
import { contrastsOf, encoded } from "/tmp/rare/kci/src/independence/kci/conditioning.ts";
import { sideOf } from "/tmp/rare/kci/src/independence/kci/side.ts";

/** A column's kernel features less their regression on Z over all rows, scaled to a total variance of 1. */
export interface Features {
  readonly residuals: Matrix;
  /** Makes up for the variance that the regression removed. */
  readonly inflation: number;
}

/** These are the features of `kci`, so a search that runs both tests fits each regression once. */
export async function featuresOf(variable: Column, given: readonly Column[], context: TestContext): Promise<Features> {
  const { broad, inflation } = await sideOf(variable, given, context);
  return { residuals: scale(broad, Math.sqrt(broad.rows / squaredNorm(broad))), inflation };
}

const joined = (parts: Matrix[], rows: number): Matrix => (parts.length ? joinColumns(parts) : zeros(rows, 0));

/** A few smooth functions of each column of Z: all that the few rows in effect can be regressed on again. */
export function refitBasis({ given, rows }: Sample, context: TestContext): Matrix {
  return joined(given.map((z) => contrastsOf(z, context)), rows);
}

/** The coordinates in which rows are neighbours in Z. */
export function positionsOf({ given, rows }: Sample, context: TestContext): Matrix {
  return joined(given.map((z) => encoded(z, context).points), rows);
}
