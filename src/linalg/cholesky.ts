import { identity, type Matrix, zeros } from "./matrix.ts";

/** The lower triangular L with LLᵀ = matrix. Throws unless the matrix is positive definite. */
export function cholesky({ rows: n, data }: Matrix): Matrix {
  const lower = zeros(n, n);
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++) {
      let value = data[j * n + i];
      for (let k = 0; k < j; k++) value -= lower.data[k * n + i] * lower.data[k * n + j];
      if (i === j && !(value > 0)) throw new Error("A matrix that should be positive definite is not.");
      lower.data[j * n + i] = i === j ? Math.sqrt(value) : value / lower.data[j * n + j];
    }
  }
  return lower;
}

/** L⁻¹b. */
export function solveLower({ rows: n, data }: Matrix, b: Matrix): Matrix {
  const x = b.data.slice();
  for (let at = 0; at < x.length; at += n) {
    for (let k = 0; k < n; k++) {
      x[at + k] /= data[k * n + k];
      for (let i = k + 1; i < n; i++) x[at + i] -= data[k * n + i] * x[at + k];
    }
  }
  return { ...b, data: x };
}

/** L⁻ᵀb. */
export function solveLowerTransposed({ rows: n, data }: Matrix, b: Matrix): Matrix {
  const x = b.data.slice();
  for (let at = 0; at < x.length; at += n) {
    for (let k = n - 1; k >= 0; k--) {
      for (let i = k + 1; i < n; i++) x[at + k] -= data[k * n + i] * x[at + i];
      x[at + k] /= data[k * n + k];
    }
  }
  return { ...b, data: x };
}

/** (LLᵀ)⁻¹b. */
export function solveCholesky(lower: Matrix, b: Matrix): Matrix {
  return solveLowerTransposed(lower, solveLower(lower, b));
}

/** L⁻¹. */
export function invertLower(lower: Matrix): Matrix {
  return solveLower(lower, identity(lower.rows));
}
