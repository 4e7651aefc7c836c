import * as v from "valibot";

const directionSchema = v.object({ from: v.string(), to: v.string() });

/** What the user knows beforehand. */
export const knowledgeSchema = v.object({
  /** Earliest first. No cause runs back to an earlier tier. */
  tiers: v.array(
    v.object({
      variables: v.array(v.string()),
      noEdgesWithin: v.optional(v.boolean()),
      causesOnlyNext: v.optional(v.boolean()),
    }),
  ),
  /** `from` does not directly cause `to`. Forbidding both directions forbids the edge. */
  forbidden: v.array(directionSchema),
  required: v.array(directionSchema),
});
export type Knowledge = v.InferOutput<typeof knowledgeSchema>;

export const NO_KNOWLEDGE: Knowledge = { tiers: [], forbidden: [], required: [] };
