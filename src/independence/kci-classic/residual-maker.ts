import type { Backend } from "../../linalg/backend.ts";
import { cholesky, solveCholesky, whiten } from "../../linalg/cholesky.ts";
import { add, addRidge, centreColumns, columnMeans, scale, sum } from "../../linalg/elementwise.ts";
import { gaussianKernel } from "../../linalg/gaussian-kernel.ts";
import { column, type Matrix } from "../../linalg/matrix.ts";
import { pivotedCholesky } from "../../linalg/pivoted-cholesky.ts";
import { crossProduct } from "../../linalg/products.ts";
import { product } from "../../linalg/tall.ts";

const RIDGE = 1e-3;
/** The trace that a low-rank kernel may leave out. It bounds the error in R by a thousandth, and is seldom neared. */
const LEFT_OUT = RIDGE / 1000;
/** Past this share of the rows, factorising the whole kernel is the cheaper way. */
const MOST_RANK_SHARE = 0.4;

/**
 * R = ε(K + εI)⁻¹ for the doubly centred kernel K of Z: as I − QQᵀ where K has low rank, and otherwise through the
 * Cholesky factor of K + εI. Both systems have condition numbers near 10⁶, so they are solved in double precision.
 */
type ResidualMaker = { basis: Matrix } | { lower: Matrix };

function centredKernelWithRidge(points: Matrix): Matrix {
  const kernel = gaussianKernel(points);
  const means = columnMeans(kernel);
  const overall = sum(means) / means.length;
  for (let j = 0; j < kernel.cols; j++) {
    const entries = column(kernel, j);
    for (let i = 0; i < entries.length; i++) entries[i] += overall - means[i] - means[j];
    entries[j] += RIDGE;
  }
  return kernel;
}

export function residualMaker(points: Matrix): ResidualMaker {
  const tolerance = LEFT_OUT / points.rows;
  const { factor, unexplained } = pivotedCholesky(points, { maxRank: MOST_RANK_SHARE * points.rows, tolerance });
  if (unexplained > tolerance) return { lower: cholesky(centredKernelWithRidge(points)) };
  const features = centreColumns(factor);
  return { basis: whiten(features, cholesky(addRidge(crossProduct(features), RIDGE))) };
}

/** R · features. */
export async function residualsOf(maker: ResidualMaker, features: Matrix, backend: Backend): Promise<Matrix> {
  if ("lower" in maker) return scale(solveCholesky(maker.lower, features), RIDGE);
  const loadings = await backend.crossProduct(maker.basis, features);
  return add(features, await backend.evaluate(product(maker.basis, loadings)), -1);
}
