import type { Backend } from "./backend.ts";
import { squaredNorm } from "./elementwise.ts";
import { gaussianKernel } from "./gaussian-kernel.ts";
import { column, fromColumns, type Matrix, selectRows } from "./matrix.ts";
import { crossProduct, multiply } from "./products.ts";
import type { Tall } from "./tall.ts";

function columnsOf(tall: Tall): Float64Array[] {
  const matrix = evaluate(tall);
  return Array.from({ length: matrix.cols }, (_, j) => column(matrix, j));
}

/** The matrix that a recipe describes, made at once in this thread. */
export function evaluate(tall: Tall): Matrix {
  if ("data" in tall) return tall;
  switch (tall.kind) {
    case "gaussian":
      return gaussianKernel(tall.points, tall.landmarks);
    case "product":
      return multiply(evaluate(tall.left), tall.right);
    case "beside":
      return fromColumns(tall.parts.flatMap(columnsOf), tall.rows);
    case "rowwise": {
      const right = columnsOf(tall.right);
      const columns = columnsOf(tall.left).flatMap((a) => right.map((b) => a.map((value, i) => value * b[i])));
      return fromColumns(columns, tall.rows);
    }
  }
}

export const cpuBackend: Backend = {
  name: "cpu",
  evaluate: async (tall) => evaluate(tall),
  crossProduct: async (a, b) => (a === b ? crossProduct(evaluate(a)) : crossProduct(evaluate(a), evaluate(b))),
  permutedNorms: async (a, b, orders) =>
    Float64Array.from(orders, (order) => squaredNorm(crossProduct(a, selectRows(b, order)))),
};
