import { Matrix } from "ml-matrix";
import { cpuBackend } from "../../src/linalg/cpu-backend.ts";
import { scale } from "../../src/linalg/elementwise.ts";
import { beside, gaussian, product, rowwise } from "../../src/linalg/tall.ts";
import { permutation, seededRandom } from "../../src/stats/random.ts";
import { sharedBackend, watchedBackend } from "./devices.ts";

const random = seededRandom(0, "gpu");
const normal = (rows, cols) => ({ rows, cols, data: new Float64Array(rows * cols).map(random.normal) });
const plain = ({ rows, cols, data }) => Matrix.from1DArray(cols, rows, data).transpose();
const mapRows = (matrix, change) => new Matrix(matrix.to2DArray().map(change));
const relativeError = (found, expected) => found.sub(expected).norm() / expected.norm();

/** The relative error of each operation against ml-matrix, on one shape. */
async function errorsOn(backend, [rows, rank, cols]) {
  const [points, landmarks, mix, other] = [normal(rows, 3), normal(rank, 3), normal(rank, cols), normal(rows, 2)];
  const features = product(gaussian(points, landmarks), mix);
  const recipe = beside(rowwise(features, other), features);
  const orders = Array.from({ length: 5 }, () => permutation(rows, random));
  const [a, b] = [normal(Math.min(rows, 300), rank), normal(Math.min(rows, 300), cols)];
  const [left, right] = [normal(rows, cols), normal(rows, 3)];
  const [made, gram, cross, norm, permuted] = await Promise.all([
    backend.evaluate(recipe),
    backend.crossProduct(recipe, recipe),
    backend.crossProduct(features, other),
    backend.gramProductNorm(a, b),
    backend.permutedNorms(left, right, orders),
  ]);

  const [centres, others] = [plain(landmarks).to2DArray(), plain(other).to2DArray()];
  const kernel = (p, c) => Math.exp(-(Math.hypot(...p.map((value, k) => value - c[k])) ** 2) / 2);
  const f = mapRows(plain(points), (p) => centres.map((c) => kernel(p, c))).mmul(plain(mix));
  const all = mapRows(f, (row, i) => [...row.flatMap((value) => others[i].map((factor) => value * factor)), ...row]);
  const outer = (matrix) => plain(matrix).mmul(plain(matrix).transpose());
  const shuffled = (order) =>
    plain(left)
      .transpose()
      .mmul(plain(right).subMatrixRow([...order]))
      .norm() ** 2;
  return [
    relativeError(plain(made), all),
    relativeError(plain(gram), all.transpose().mmul(all)),
    relativeError(plain(cross), f.transpose().mmul(plain(other))),
    Math.abs(norm / outer(a).mul(outer(b)).norm() ** 2 - 1),
    relativeError(Matrix.columnVector([...permuted]), Matrix.columnVector(orders.map(shuffled))),
  ];
}

const SABOTAGE = {
  validation(replaced) {
    const { createBuffer } = replaced;
    replaced.createBuffer = ({ size }) => createBuffer({ size, usage: 0 });
  },
  // Using up the machine's real memory would harm more than this check.
  memory(replaced) {
    const scopes = [];
    replaced.pushErrorScope = (filter) => scopes.push(filter);
    replaced.popErrorScope = async () => (scopes.pop() === "out-of-memory" ? new GPUOutOfMemoryError("None.") : null);
  },
};

/** Runs every operation on every shape. With `sabotage`, the device fails after the first shape. */
export async function checkOperations({ on, shapes, limits, sabotage }) {
  const gpu = on === "gpu" ? await watchedBackend(limits) : undefined;
  const errors = [];
  for (const [index, shape] of shapes.entries()) {
    if (index === 1) SABOTAGE[sabotage]?.(gpu.replaced);
    errors.push(...(await errorsOn(gpu?.backend ?? cpuBackend, shape)));
  }
  const outcome = {
    error: Math.max(...errors),
    ...gpu?.backend.counters,
    seen: gpu?.seen,
    fault: gpu?.backend.fault(),
  };
  return outcome;
}

/** What a second product with the same features costs, and whether numbers too large for the device survive. */
export async function checkReuse() {
  const { backend } = await sharedBackend();
  const features = gaussian(normal(400, 2), normal(20, 2));
  await backend.crossProduct(features, features);
  const first = { ...backend.counters };
  await backend.crossProduct(features, features);
  const second = { ...backend.counters };
  const huge = scale(normal(9, 2), 1e30);
  const hugeError = relativeError(
    plain(await backend.crossProduct(huge, huge)),
    plain(huge).transpose().mmul(plain(huge)),
  );
  return { dispatches: second.dispatches - first.dispatches, bytesSent: second.bytesSent - first.bytesSent, hugeError };
}
