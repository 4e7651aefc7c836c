import { dot } from "../../linalg/elementwise.ts";
import { type Matrix, selectRows, zeros } from "../../linalg/matrix.ts";
import type { Column } from "../../table/table.ts";
import type { Sample, TestContext } from "../definition.ts";
import { type Binning, binReference, splitInHalves } from "./bins.ts";
import { type Features, featuresOf, refitBasis } from "./features.ts";
import { type Bump, bumpsOf, learnLogits } from "./learn.ts";
import { type Look, takeLook } from "./look.ts";
import { type BinMoments, binMoments, contrastMoments, mergeMoments, rowsInBins, weightsOf } from "./objective.ts";
import { rankWindows, type Window, windowsOf } from "./windows.ts";

/**
 * The ridge of the regression under the weights, times the effective rows. The regression on all rows has taken the
 * bulk of Z's effect, so little more is believed until there are some 30 rows to show it.
 */
const REFIT_RIDGE = 3;

/** All that depends on the reference alone. */
interface Layout {
  readonly binning: Binning;
  readonly halves: readonly Uint32Array[];
  readonly windows: readonly Window[];
  readonly bumps: readonly Bump[];
}

/** A pair's features, and their sums over the bins of one reference. */
export interface Reweighting extends Layout {
  readonly sample: Sample;
  readonly context: TestContext;
  readonly reference: Column;
  /** True when the reference is one of the pair. It is then taken as x. */
  readonly own: boolean;
  readonly x: Features;
  readonly y: Features;
  readonly z: Matrix;
  readonly halfMoments: readonly BinMoments[];
  readonly moments: BinMoments;
}

export async function reweightBy(reference: Column, sample: Sample, context: TestContext): Promise<Reweighting> {
  const layout = context.cached(["rhsic layout", reference.name], (): Layout => {
    const binning = binReference(reference);
    const halves = splitInHalves(binning, context.random("rhsic halves", reference.name));
    return { binning, halves, windows: windowsOf(binning), bumps: bumpsOf(binning) };
  });
  const pair = reference.name === sample.y.name ? [sample.y, sample.x] : [sample.x, sample.y];
  const [x, y] = await Promise.all(pair.map((variable) => featuresOf(variable, sample.given, context)));
  const halfMoments = layout.halves.map((rows) => binMoments(x.residuals, y.residuals, layout.binning, rows));
  const moments = mergeMoments(halfMoments[0], halfMoments[1]);
  const own = reference.name === pair[0].name;
  return { ...layout, sample, context, reference, own, x, y, z: refitBasis(sample, context), halfMoments, moments };
}

/** The moments in which one narrow region stands out. */
export function localMoments({ own }: Reweighting, moments: BinMoments): BinMoments {
  return own ? contrastMoments(moments) : moments;
}

/** The look at some rows, or at all, with weights that sum to 1. */
function lookAt({ x, y, z, own, context }: Reweighting, weights: Float64Array, rows?: Uint32Array): Promise<Look> {
  const take = (matrix: Matrix): Matrix => (rows ? selectRows(matrix, rows) : matrix);
  const inflation = Math.sqrt(x.inflation * y.inflation);
  const weighted = { x: take(x.residuals), y: take(y.residuals), z: take(z), weights, inflation };
  return takeLook(weighted, REFIT_RIDGE * dot(weights, weights), own, context.backend);
}

const equalWeights = (rows: number): Float64Array => new Float64Array(rows).fill(1 / rows);

/** Every row counts alike. The regression on all rows is already the right one. */
export function plainLook(reweighting: Reweighting): Promise<Look> {
  const { rows } = reweighting.sample;
  return lookAt({ ...reweighting, z: zeros(rows, 0) }, equalWeights(rows));
}

/** One half of the rows, under the weights that the other half taught. */
export function learnedLook(reweighting: Reweighting, half: number): Promise<Look> {
  const { binning, halves, halfMoments, windows, bumps } = reweighting;
  const teacher = halfMoments[1 - half];
  const logits = learnLogits(teacher, bumps, rankWindows(windows, localMoments(reweighting, teacher))[0]);
  const byBin = weightsOf(logits, rowsInBins(halfMoments[half]));
  const rows = halves[half];
  const weights = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) weights[i] = byBin[binning.binOf[rows[i]]];
  return lookAt(reweighting, weights, rows);
}

/**
 * A window needs no learning, so it uses the rows of both halves. One of a third column gives its rows equal
 * weights. One of x asks whether y depends on being in the window, which takes the place of x.
 */
export async function windowLook(reweighting: Reweighting, { start, end, rows }: Window): Promise<Look> {
  const { binning, own, reference, sample, context } = reweighting;
  const values = new Float64Array(sample.rows);
  const inside = new Uint32Array(rows);
  for (let row = 0, taken = 0; row < sample.rows; row++) {
    if (binning.binOf[row] < start || binning.binOf[row] >= end) continue;
    values[row] = 1;
    inside[taken++] = row;
  }
  if (!own) return lookAt(reweighting, equalWeights(rows), inside);
  const indicator: Column = { name: JSON.stringify(["window", reference.name, start, end]), type: "ordinal", values };
  const look = await plainLook({ ...reweighting, x: await featuresOf(indicator, sample.given, context) });
  return { ...look, effectiveRows: Math.min(rows, sample.rows - rows) };
}
