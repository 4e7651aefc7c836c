// Intl could word these, but its first use costs every thread tens of milliseconds.

/** "a", "a and b", "a, b and c". */
export function listOf(items: readonly string[], conjunction = "and"): string {
  return items.length < 2 ? items.join() : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** "1 row", "1,503 rows". */
export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count < 1000 && Number.isInteger(count) ? count : count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/** Far tails rest on approximations, so digits below this would claim too much. */
export const SMALLEST_SHOWN_P = 1e-12;

/** "p = 0.40", "p = 0.0498", "p = 3.1e-7", "p < 1e-12". Near the usual levels, rounding never crosses one. */
export function formatP(p: number): string {
  if (p < SMALLEST_SHOWN_P) return `p < ${SMALLEST_SHOWN_P}`;
  if (p < 1e-4) return `p = ${p.toExponential(1)}`;
  const roundsToLevel = [0.001, 0.01, 0.05, 0.1].includes(Number(p.toPrecision(2)));
  return `p = ${p.toPrecision(roundsToLevel ? 4 : 2)}`;
}

/** Orders names by code unit, so that results do not depend on the locale. */
export function compareNames(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** " given a and b", or nothing for the empty set. */
export function givenClause(given: readonly string[]): string {
  return given.length ? ` given ${listOf(given)}` : "";
}

/** "a and d given b and c". */
export function describeQuestion({ x, y, given }: { x: string; y: string; given: readonly string[] }): string {
  return `${x} and ${y}${givenClause(given)}`;
}

/** "40%" for 0.4. */
export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}
