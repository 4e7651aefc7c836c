import { type Matrix, zeros } from "./matrix.ts";

/** exp(−‖point − landmark‖² / 2) for every pair of rows. Scale the coordinates to set the width. */
export function gaussianKernel(points: Matrix, landmarks: Matrix = points): Matrix {
  const kernel = zeros(points.rows, landmarks.rows);
  for (let j = 0; j < landmarks.rows; j++) {
    for (let i = 0; i < points.rows; i++) {
      let distance = 0;
      for (let k = 0; k < points.cols; k++) {
        distance += (points.data[k * points.rows + i] - landmarks.data[k * landmarks.rows + j]) ** 2;
      }
      kernel.data[j * points.rows + i] = Math.exp(-distance / 2);
    }
  }
  return kernel;
}
