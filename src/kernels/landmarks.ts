import { invertLower } from "../linalg/cholesky.ts";
import { type Matrix, selectRows, transpose } from "../linalg/matrix.ts";
import { pivotedCholesky } from "../linalg/pivoted-cholesky.ts";
import { gaussian, product, type Tall } from "../linalg/tall.ts";
import type { Random } from "../stats/random.ts";

/** Nyström features of a Gaussian kernel: a point maps to L⁻¹ k(landmarks, point), where LLᵀ is the landmarks' kernel. */
interface LandmarkMap {
  readonly landmarks: Matrix;
  /** L⁻ᵀ. */
  readonly whitening: Matrix;
}

/** Any smaller, and whitening would magnify the rounding of single precision past the features themselves. */
const FINEST_TOLERANCE = 1e-6;
/** Landmarks are chosen among this many rows for each, so that choosing costs the same on any number of rows. */
const CANDIDATES_PER_LANDMARK = 6;
const FEWEST_CANDIDATES = 400;

/** Chooses landmarks by randomly pivoted Cholesky. */
export function landmarkMap(
  points: Matrix,
  { maxRank, tolerance = FINEST_TOLERANCE }: { maxRank: number; tolerance?: number },
  random: Random,
): LandmarkMap {
  const count = Math.max(FEWEST_CANDIDATES, CANDIDATES_PER_LANDMARK * Math.ceil(maxRank));
  // One row from each stretch of the table, which may be sorted.
  const spread = (): number[] =>
    Array.from({ length: count }, (_, k) => Math.floor(((k + random.uniform()) * points.rows) / count));
  const candidates = points.rows <= count ? points : selectRows(points, spread());
  const { factor, pivots } = pivotedCholesky(candidates, { maxRank, tolerance, uniform: random.uniform });
  return { landmarks: selectRows(candidates, pivots), whitening: transpose(invertLower(selectRows(factor, pivots))) };
}

/** The features of any points, old or new. */
export function featuresAt({ landmarks, whitening }: LandmarkMap, points: Matrix): Tall {
  return product(gaussian(points, landmarks), whitening);
}
