import { listOf } from "../base/text.ts";

/** " given a and b", or nothing for the empty set. */
export function givenClause(given: readonly string[]): string {
  return given.length ? ` given ${listOf(given)}` : "";
}
