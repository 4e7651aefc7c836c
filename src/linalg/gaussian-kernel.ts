import type { Matrix } from "./matrix.ts";
import { evaluate } from "./products.ts";
import { gaussian } from "./tall.ts";

/** exp(−‖point − landmark‖² / 2) for every pair of rows. Scale the coordinates to set the width. */
export function gaussianKernel(points: Matrix, landmarks: Matrix = points): Matrix {
  return evaluate(gaussian(points, landmarks));
}
