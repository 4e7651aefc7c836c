import { bumpSpacing, encodingOf } from "../kernels/encoding.ts";
import { featuresAt, landmarkMap } from "../kernels/landmarks.ts";
import { joinColumns, jointRank } from "../kernels/predictors.ts";
import { indicators, tally, type Variable } from "../kernels/variable.ts";
import { cholesky, solveCholesky } from "../linalg/cholesky.ts";
import { symmetricEigen } from "../linalg/eigen.ts";
import { add, addRidge, centreColumns, columnMeans, scale } from "../linalg/elementwise.ts";
import { asColumn, block, columnRange, identity, type Matrix, setBlock, zeros } from "../linalg/matrix.ts";
import { crossProduct, evaluate, multiply } from "../linalg/products.ts";
import { beside, product, type Tall } from "../linalg/tall.ts";
import type { Random } from "../stats/random.ts";

/** The gap between the bumps that follow only a curve's broad shape, in standard deviations. */
const BROAD_SPACING = 1.2;
/** A direction with less variance than this is a ripple that no table could show. */
const WEAKEST_VARIANCE = 1e-6;
const MOST_CURVES = 12;
const MOST_JOINT_FEATURES = 100;
/** Up to this many covariates each get fine curves. More get only a bend and a twist. */
export const FEW_COVARIATES = 10;
const CURVES_AMONG_MANY = 2;
/** Larger features are made afresh, a tile at a time, in each pass over the rows. */
const MOST_KEPT_ENTRIES = 2 ** 23;

export function ones(rows: number): Matrix {
  return asColumn(new Float64Array(rows).fill(1));
}

/** The first columns, which for curves are the broadest. */
export function leading(features: Tall, count: number): Tall {
  if (count >= features.cols) return features;
  if ("data" in features) return columnRange(features, 0, count);
  return product(features, columnRange(identity(features.cols), 0, count));
}

/**
 * Finds the principal directions of what the curves add to a constant and the lines, and returns the map to them.
 * Lines and curves then have ridges that do not compete.
 */
export function beyondLines(lines: Matrix, curves: Tall, most: number): (lines: Matrix, curves: Tall) => Tall {
  const source = (straight: Matrix, bent: Tall): Tall => beside(ones(bent.rows), straight, bent);
  const gram = crossProduct(source(lines, curves));
  const [plain, { rows, cols }] = [lines.cols + 1, curves];
  const across = block(gram, 0, plain, plain, cols);
  const slopes = solveCholesky(cholesky(addRidge(block(gram, 0, 0, plain, plain), 1e-9 * rows)), across);
  const left = add(block(gram, plain, plain, cols, cols), crossProduct(across, slopes), -1);
  const { values, vectors } = symmetricEigen(left);
  const rank = Math.min(most, values.filter((value) => value > WEAKEST_VARIANCE * rows).length);
  if (rank === 0) return (straight) => zeros(straight.rows, 0);
  const directions = columnRange(vectors, 0, rank);
  const mixing = zeros(plain + cols, rank);
  setBlock(mixing, 0, 0, scale(multiply(slopes, directions), -1));
  setBlock(mixing, plain, 0, directions);
  return (straight, bent) => {
    const features = product(source(straight, bent), mixing);
    return features.rows * rank > MOST_KEPT_ENTRIES ? features : evaluate(features);
  };
}

/** One variable's centred features: straight lines or levels, then broad and fine curves, which may be none. */
interface Expansion {
  readonly lines: Matrix;
  readonly broad: Tall;
  readonly fine: Tall;
}

/** Expands the values of a variable that is set: those seen, or new ones. A discrete one is its levels alone. */
export function expanderOf(variable: Variable, discrete: boolean): (values: Float64Array) => Expansion {
  const seen = variable.values;
  const centred = (lines: (values: Float64Array) => Matrix): ((values: Float64Array) => Matrix) => {
    const means = columnMeans(lines(seen));
    return (values) => {
      const raw = lines(values);
      return { ...raw, data: raw.data.map((entry, k) => entry - means[Math.floor(k / raw.rows)]) };
    };
  };
  if (discrete) {
    const levels = [...tally(seen).distinct.subarray(1)];
    const linesAt = centred((values) => indicators(values, levels));
    return (values) => ({ lines: linesAt(values), broad: zeros(values.length, 0), fine: zeros(values.length, 0) });
  }
  const encodings = [encodingOf(variable, BROAD_SPACING), encodingOf(variable)];
  const linesAt = centred((values) => encodings[0].at(values).lines);
  const maps = encodings.map((encoding) => beyondLines(linesAt(seen), encoding.at(seen).curves, 3 * MOST_CURVES));
  return (values) => {
    const lines = linesAt(values);
    const [broad, fine] = maps.map((map, k) => map(lines, encodings[k].at(values).curves));
    return { lines, broad, fine };
  };
}

export interface Covariate {
  readonly lines: Matrix;
  readonly curves: Tall;
  readonly points: Matrix;
}

export function covariateOf(variable: Variable, amongMany = false): Covariate {
  const { values, type } = variable;
  const { lines, curves, points } = encodingOf(variable, amongMany ? BROAD_SPACING : bumpSpacing(values.length)).at(
    values,
  );
  const most = type === "categorical" ? curves.cols : amongMany ? CURVES_AMONG_MANY : MOST_CURVES;
  return { lines: centreColumns(lines), curves: beyondLines(lines, curves, most)(lines, curves), points };
}

/** Features of a Gaussian kernel on all the covariates. Its width grows as distances do, or no two rows would be near. */
export function jointFeatures(covariates: readonly Covariate[], random: Random): Tall {
  const { rows } = covariates[0].points;
  if (covariates.length < 2) return zeros(rows, 0);
  const points = scale(joinColumns(covariates.map((covariate) => covariate.points)), 1 / Math.sqrt(covariates.length));
  const lines = joinColumns(covariates.map((covariate) => covariate.lines));
  const maxRank = Math.min(jointRank(rows, covariates.length), MOST_JOINT_FEATURES);
  const features = featuresAt(landmarkMap(points, { maxRank }, random), points);
  return beyondLines(lines, features, maxRank)(lines, features);
}
