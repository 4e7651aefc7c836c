import { sum } from "./elementwise.ts";
import { gaussianKernel } from "./gaussian-kernel.ts";
import { column, fromColumns, type Matrix, selectRows } from "./matrix.ts";

export interface PivotingRule {
  maxRank: number;
  /** Stop once the unexplained part of the kernel's diagonal is this small on average. */
  tolerance: number;
  /** Draws on [0, 1), to pick each pivot with a chance in proportion to what is left of it. Else the largest is taken. */
  uniform?: () => number;
}

export interface PivotedFactor {
  /** F, with FFᵀ close to the kernel. Its rows at the pivots are the Cholesky factor of the pivots' own kernel. */
  factor: Matrix;
  pivots: Uint32Array;
  /** The mean of the diagonal of K − FFᵀ. */
  unexplained: number;
}

/** A low-rank factor of `gaussianKernel(points)`, which is never formed. */
export function pivotedCholesky(points: Matrix, { maxRank, tolerance, uniform }: PivotingRule): PivotedFactor {
  const n = points.rows;
  const left = new Float64Array(n).fill(1);
  const columns: Float64Array[] = [];
  const pivots: number[] = [];
  while (pivots.length < Math.min(maxRank, n) && sum(left) > Math.max(tolerance, 1e-13) * n) {
    let pivot = 0;
    if (uniform) for (let draw = uniform() * sum(left); pivot < n - 1 && draw >= left[pivot]; ) draw -= left[pivot++];
    else for (let i = 0; i < n; i++) if (left[i] > left[pivot]) pivot = i;
    const next = column(gaussianKernel(points, selectRows(points, [pivot])), 0);
    for (const earlier of columns) for (let i = 0; i < n; i++) next[i] -= earlier[i] * earlier[pivot];
    const root = Math.sqrt(left[pivot]);
    for (let i = 0; i < n; i++) {
      next[i] /= root;
      left[i] = Math.max(left[i] - next[i] ** 2, 0);
    }
    left[pivot] = 0;
    columns.push(next);
    pivots.push(pivot);
  }
  return { factor: fromColumns(columns, n), pivots: Uint32Array.from(pivots), unexplained: sum(left) / n };
}
