import * as v from "valibot";

/** Where a reweighted test found the dependence. */
export const concentrationSchema = v.object({
  reference: v.string(),
  /** The weight, 1 on average, at values of the reference (level indices, if it has levels). */
  curve: v.array(v.object({ at: v.number(), weight: v.number() })),
  effectiveRows: v.number(),
  /** "concentrated where dose is below 0.3 (4% of rows)" */
  summary: v.string(),
});
export type Concentration = v.InferOutput<typeof concentrationSchema>;
