import { scale } from "./elementwise.ts";
import { checkSizes, identity, type Matrix, zeros } from "./matrix.ts";
import { DOUBLE, withScratch } from "./wasm/scratch.ts";

/** The eigenvalues, largest first, and an orthonormal eigenvector for each as the columns of `vectors`. */
export function symmetricEigen(matrix: Matrix): { values: Float64Array; vectors: Matrix } {
  const size = matrix.rows;
  checkSizes(size, matrix.cols);
  let largest = 0;
  for (let i = 0; i < matrix.data.length; i++) largest = Math.max(largest, Math.abs(matrix.data[i]));
  if (!Number.isFinite(largest)) throw new Error("A matrix holds a value that is not a finite number.");
  if (!Number.isFinite(1 / largest)) return { values: new Float64Array(size), vectors: identity(size) };
  return withScratch((scratch) => {
    const [scaled, found] = [scratch.copyIn(scale(matrix, 1 / largest)), scratch.copyIn(identity(size))];
    const [diagonal, work] = [scratch.reserve(size), scratch.reserve(2 * size)];
    if (!scratch.kernels.symmetricEigen(size, scaled, diagonal, found, work)) {
      throw new Error("An eigendecomposition did not converge.");
    }
    const unordered = scratch.view(diagonal, size);
    const order = [...unordered.keys()].sort((i, j) => unordered[j] - unordered[i]);
    const vectors = zeros(size, size);
    for (const [to, from] of order.entries())
      vectors.data.set(scratch.view(found + from * size * DOUBLE, size), to * size);
    return { values: Float64Array.from(order, (index) => unordered[index] * largest), vectors };
  });
}
