import { dot } from "./elementwise.ts";
import { column, type Matrix, transpose, zeros } from "./matrix.ts";

/** aᵀb. Leaving out b gives aᵀa, for half the work. */
export function crossProduct(a: Matrix, b: Matrix = a): Matrix {
  const result = zeros(a.cols, b.cols);
  for (let j = 0; j < b.cols; j++) {
    for (let i = 0; i < a.cols; i++) result.data[j * a.cols + i] = dot(column(a, i), column(b, j));
  }
  return result;
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  return crossProduct(transpose(a), b);
}

/** abᵀ. Leaving out b gives aaᵀ, for half the work. */
export function outerProduct(a: Matrix, b: Matrix = a): Matrix {
  return crossProduct(transpose(a), transpose(b));
}
