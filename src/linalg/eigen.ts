import { EigenvalueDecomposition, Matrix as ReferenceMatrix } from "ml-matrix";
import { fromColumns, type Matrix } from "./matrix.ts";

/** The eigenvalues, largest first, and an orthonormal eigenvector for each as the columns of `vectors`. */
export function symmetricEigen({ rows, data }: Matrix): { values: Float64Array; vectors: Matrix } {
  if (rows === 0) return { values: new Float64Array(0), vectors: fromColumns([]) };
  const found = new EigenvalueDecomposition(ReferenceMatrix.from1DArray(rows, rows, data), { assumeSymmetric: true });
  const vectors = found.eigenvectorMatrix.transpose().to2DArray();
  return { values: Float64Array.from(found.realEigenvalues).reverse(), vectors: fromColumns(vectors.reverse()) };
}
