import * as v from "valibot";

/** Where a reweighted test found the dependence. */
export const concentrationSchema = v.object({
  reference: v.string(),
  /** The weight, 1 on average, at values of the reference, in ascending order. A level has its index and its label. */
  curve: v.array(v.object({ at: v.number(), weight: v.number(), label: v.optional(v.string()) })),
  effectiveRows: v.number(),
  /** "concentrated where dose is below 0.3 (4% of rows)" */
  summary: v.string(),
});
export type Concentration = v.InferOutput<typeof concentrationSchema>;
