import { squaredNorm } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { permutedNorms } from "../../linalg/product-norms.ts";
import { crossProduct } from "../../linalg/products.ts";
import { permutation } from "../../stats/random.ts";
import type { TestContext } from "../definition.ts";
import { heavyRow } from "./look.ts";

/** With fewer rows than this behind a sum, the rows' own covariance gives away much of the power. */
const FEW_CARRYING_ROWS = 10;
/** The shuffles of this many rows take 20 MB. */
const MOST_SHUFFLED_ROWS = 5000;
const SHUFFLES = 999;
export const SMALLEST_SHUFFLED_P = 1 / (SHUFFLES + 1);
/** Shuffles of tied values repeat the statistic, but for rounding. */
const TIE = 1 - 1e-9;

/** True for a tiny table, or for rare events that would seldom coincide by chance, if shuffling is affordable. */
export function restsOnFewRows(a: Matrix, b: Matrix): boolean {
  if (a.rows > MOST_SHUFFLED_ROWS) return false;
  return (squaredNorm(a) * squaredNorm(b)) / (a.rows * heavyRow(a) * heavyRow(b)) < FEW_CARRYING_ROWS;
}

/** A look's p-value by shuffling the rows of b. It is exact, but only when nothing is given. */
export function shuffledP(a: Matrix, b: Matrix, context: TestContext): number {
  const orders = context.cached(["kci shuffles"], () => {
    const random = context.random("kci shuffles");
    return Array.from({ length: SHUFFLES }, () => permutation(a.rows, random));
  });
  const observed = squaredNorm(crossProduct(a, b));
  return (1 + permutedNorms(a, b, orders).filter((norm) => norm >= TIE * observed).length) * SMALLEST_SHUFFLED_P;
}
