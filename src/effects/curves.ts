import { difference, intervalOf, pValueOf, type Quantity, roundBeside } from "./quantity.ts";
import type { Contrast, Estimate, Point } from "./record.ts";
import type { Place, Sample } from "./sample.ts";

// These turn estimates of the standardised outcome, one for each place, into what is stored.

export function curveOf(
  { centre, spread, bounds: [least, most] }: Sample,
  places: readonly Place[],
  means: readonly Quantity[],
): Point[] {
  const bounded = (value: number): number => Math.min(Math.max(value, least), most);
  return places.map((place, k) => {
    const { mean, lower, upper } = intervalOf(means[k], spread, centre);
    return { ...place, mean: bounded(mean), lower: bounded(lower), upper: bounded(upper) };
  });
}

/** Leaves out the baseline, where the change is zero. */
export function contrastsOf(
  { spread }: Sample,
  places: readonly Place[],
  baseline: number,
  change: (place: number) => Quantity,
): Contrast[] {
  return places.flatMap(({ gap: _, ...place }, k) => {
    if (k === baseline) return [];
    const quantity = change(k);
    return { ...place, ...intervalOf(quantity, spread), p: Number(pValueOf(quantity).toPrecision(6)) };
  });
}

function slopeOf({ spread }: Sample, places: readonly Place[], means: readonly Quantity[]): Point[] {
  return places.slice(1).flatMap(({ at, gap }, k) => {
    const step = at - places[k].at;
    if (gap) return [];
    const slope = intervalOf(difference(means[k + 1], means[k]), spread / step);
    return { at: roundBeside(at - step / 2, step), ...slope, ...(places[k].gap && { gap: true }) };
  });
}

/** The curve, with its slope where the treatment is a number, and its contrasts where there is a baseline. */
export function summaryOf(
  sample: Sample,
  places: readonly Place[],
  means: readonly Quantity[],
  baseline = sample.treatment.discrete ? 0 : undefined,
): Pick<Estimate, "curve" | "slope" | "baseline" | "contrasts"> {
  const curve = curveOf(sample, places, means);
  const isNumber = !sample.treatment.levels && (places.length > 2 || !sample.treatment.discrete);
  const shape = { curve, ...(isNumber && { slope: slopeOf(sample, places, means) }) };
  if (baseline === undefined) return shape;
  const { gap: _, ...from } = places[baseline];
  const contrasts = contrastsOf(sample, places, baseline, (k) => difference(means[k], means[baseline]));
  return { ...shape, baseline: from, contrasts };
}
