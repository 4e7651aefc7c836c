import type { Backend } from "../linalg/backend.ts";
import { symmetricEigen } from "../linalg/eigen.ts";
import { add } from "../linalg/elementwise.ts";
import { asColumn, block, columnRange, type Matrix } from "../linalg/matrix.ts";
import { crossProduct, evaluate, multiply, outerProduct } from "../linalg/products.ts";
import { beside, type Tall } from "../linalg/tall.ts";

/** The principal directions of centred features. Every ridge regression on those features starts from them. */
export interface RidgeBasis {
  /** `source · directions`, less its means, has orthogonal columns whose squared lengths are `values`. */
  readonly source: Tall;
  readonly directions: Matrix;
  readonly means: Matrix;
  /** Largest first. */
  readonly values: Float64Array;
  /** The same directions, in terms of the features. */
  readonly vectors: Matrix;
  readonly ones: Matrix;
}

/** The smallest ridge for each row. Cross products in single precision cannot support a smaller one. */
export const SMALLEST_RIDGE = 1e-6;
/** Even the smallest ridge leaves a direction this weak almost wholly unfitted. */
const WEAKEST_DIRECTION = SMALLEST_RIDGE / 30;
/** Features of up to 4 MB are kept, and larger ones are made afresh, a tile at a time, in each pass over the rows. */
const MOST_KEPT_ENTRIES = 2 ** 19;

/** The features of a row should have a length near 1, as a kernel's do: the range of ridges assumes it. */
export async function ridgeBasis(features: Tall, backend: Backend): Promise<RidgeBasis> {
  const { rows } = features;
  // Mixing the small cross product in place of every row is a third of the work, but needs double precision.
  const deferred = backend.name === "cpu" && "kind" in features && features.kind === "product" ? features : undefined;
  const unmixed = deferred?.left ?? features;
  const source = backend.name === "cpu" && rows * unmixed.cols <= MOST_KEPT_ENTRIES ? evaluate(unmixed) : unmixed;
  const ones = asColumn(new Float64Array(rows).fill(1));
  const padded = beside(source, ones);
  const moments = await backend.crossProduct(padded, padded);
  const sums = block(moments, 0, source.cols, source.cols, 1);
  const scatter = add(block(moments, 0, 0, source.cols, source.cols), outerProduct(sums), -1 / rows);

  const found = symmetricEigen(deferred ? crossProduct(deferred.right, multiply(scatter, deferred.right)) : scatter);
  const values = found.values.filter((value) => value > WEAKEST_DIRECTION * rows);
  const vectors = columnRange(found.vectors, 0, values.length);
  const directions = deferred ? multiply(deferred.right, vectors) : vectors;
  const means = crossProduct(directions, asColumn(sums.data.map((sum) => sum / rows)));
  return { source, directions, means, values, vectors, ones };
}
