import type { Matrix } from "./matrix.ts";
import type { Tall } from "./tall.ts";

/**
 * Where the work that grows with the rows is done. Each await may cost a round trip to a device, so make
 * independent calls together. Factorisations and solves are not here: they stay on the CPU, in double precision.
 */
export interface Backend {
  readonly name: "cpu" | "gpu";
  evaluate(tall: Tall): Promise<Matrix>;
  /** aᵀb. Passing one recipe twice halves the work. */
  crossProduct(a: Tall, b: Tall): Promise<Matrix>;
  /** ‖aaᵀ ∘ bbᵀ‖², which is ‖cᵀc‖² for c = rowwise(a, b). Its cost is quadratic in the rows, but linear in the columns. */
  gramProductNorm(a: Matrix, b: Matrix): Promise<number>;
  /** For each order π of the rows, ‖Σᵢ aᵢ ⊗ b_π(i)‖². */
  permutedNorms(a: Matrix, b: Matrix, orders: readonly Uint32Array[]): Promise<Float64Array>;
}
