import { scale } from "../linalg/elementwise.ts";
import { identity, type Matrix, setBlock, zeros } from "../linalg/matrix.ts";
import { beside, gaussian, product, type Tall } from "../linalg/tall.ts";
import type { Random } from "../stats/random.ts";
import type { Encoded } from "./encoding.ts";
import { landmarkMap } from "./landmarks.ts";

/** Turns encoded variables, old or new, into the features that a regression on them uses. */
type Predictors = (variables: readonly Encoded[]) => Tall;

/** For the joint kernel: its landmarks for each variable, the fewest rows for each landmark, and a factor on its width. */
const DETAILS = {
  usual: { landmarksEach: 30, rowsEach: 4, width: 1 },
  high: { landmarksEach: 90, rowsEach: 6, width: 0.7 },
};
export type Detail = keyof typeof DETAILS;

/** The rows at which those counts of landmarks hold. */
const REFERENCE_ROWS = 1500;
/** The rank stops growing at these rows and at this many variables. */
const FULL_RANK_ROWS = 9000;
const MOST_COUNTED = 6;

/** The matrices' columns side by side. */
export function joinColumns(parts: readonly Matrix[]): Matrix {
  const joined = zeros(
    parts[0].rows,
    parts.reduce((sum, part) => sum + part.cols, 0),
  );
  let at = 0;
  for (const { data } of parts) {
    joined.data.set(data, at);
    at += data.length;
  }
  return joined;
}

/** Distances grow with the number of variables, and a rank that can be afforded follows only a wide kernel. */
function jointWidth(count: number): number {
  return Math.min(count / 2, 1.1 * Math.sqrt(count));
}

/** The rank of the joint kernel. It grows slowly with the rows, and stops so that time stays linear in them. */
export function jointRank(rows: number, count: number, detail: Detail = "usual"): number {
  const growth = (Math.min(rows, FULL_RANK_ROWS) / REFERENCE_ROWS) ** 0.25;
  const { landmarksEach, rowsEach } = DETAILS[detail];
  return Math.ceil(Math.min(rows / rowsEach, landmarksEach * Math.min(count, MOST_COUNTED) * growth));
}

/** Features of a sum of kernels: a joint Gaussian one, a linear one, and one on each variable alone. */
export function predictorsOf(seen: readonly Encoded[], random: Random, detail: Detail = "usual"): Predictors {
  const maxRank = jointRank(seen[0].points.rows, seen.length, detail);
  const width = DETAILS[detail].width * jointWidth(seen.length);
  const jointPoints = (variables: readonly Encoded[]): Matrix =>
    scale(joinColumns(variables.map(({ points }) => points)), 1 / width);
  const seenPoints = seen.length > 1 ? jointPoints(seen) : undefined;
  const joint = seenPoints && landmarkMap(seenPoints, { maxRank }, random);
  return (variables) => {
    const separate = variables.flatMap(({ lines, curves }) => [lines, curves]);
    if (!joint) return beside(...separate);
    const points = variables === seen ? seenPoints : jointPoints(variables);
    const raw = beside(gaussian(points, joint.landmarks), ...separate);
    const mixing = scale(identity(raw.cols), 1 / Math.sqrt(seen.length));
    setBlock(mixing, 0, 0, joint.whitening);
    return product(raw, mixing);
  };
}
