import type { Point } from "../src/effects/record.ts";
import type { Table } from "../src/table/table.ts";
import { mean } from "./harness.ts";

/** An estimate with its band, and what it should be. */
export type Scored = Pick<Point, "mean" | "lower" | "upper"> & { truth: number };

export const against = (points: readonly Point[], truth: (at: number) => number): Scored[] =>
  points.map((point) => ({ ...point, truth: truth(point.at) }));

export const squaredError = (scored: readonly Scored[]): number =>
  mean(scored.map((one) => (one.mean - one.truth) ** 2));

export const coverage = (scored: readonly Scored[]): number =>
  mean(scored.map(({ lower, upper, truth }) => Number(lower <= truth && truth <= upper)));

/** The designs' covariates are x1, x2 and so on. */
export const covariatesOf = (table: Table): string[] =>
  table.columns.map(({ name }) => name).filter((name) => name.startsWith("x"));
