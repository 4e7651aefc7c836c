import { listOf } from "../../base/text.ts";
import { joinColumns } from "../../kernels/predictors.ts";
import { columnRange, type Matrix } from "../../linalg/matrix.ts";
import { cauchyCombination } from "../../stats/combine.ts";
import { weightedChiSquareTail } from "../../stats/distributions.ts";
import type { Column } from "../../table/table.ts";
import type { RunTest } from "../definition.ts";
import { contrastsOf } from "./conditioning.ts";
import { LOG } from "./knobs.ts";
import { look } from "./look.ts";
import { type Side, sideOf } from "./side.ts";

/** With less of its variance left than this, a variable is a function of Z to within rounding. */
const NOTHING_LEFT = 1e-6;
/** With less than this, what is left may be the regression's own error. A step is followed less closely than a curve. */
const LITTLE_LEFT = { spread: 1e-3, tied: 0.03, unordered: 0.03 };

function leading(features: Matrix, count: number): Matrix {
  return columnRange(features, 0, Math.min(count, features.cols));
}

/** The first broad features. Unordered levels have no first, so they are all taken. */
function broad(side: Side, count: number): Matrix {
  return side.kind === "unordered" ? side.broad : leading(side.broad, count);
}

/** Throws if the variable is a function of Z, and returns a warning if it nearly is. */
export function checkFreedom(
  variable: Column,
  { kind, unexplained }: Side,
  given: readonly Column[],
): string | undefined {
  const causes = listOf(given.map(({ name }) => name));
  if (!(unexplained > NOTHING_LEFT)) {
    throw new Error(`${variable.name} is a function of ${causes}, so nothing of it is left to test.`);
  }
  if (unexplained > LITTLE_LEFT[kind]) return undefined;
  return `${variable.name} is almost a function of ${causes}, so a large p-value says little. If one column is computed from the others, leave it out.`;
}

/** Low-rank KCI: several looks at the cross-covariance of x's and y's features, less what Z says about them. */
export const runKci: RunTest = async ({ x, y, given }, context) => {
  const [a, b] = await Promise.all([sideOf(x, given, context), sideOf(y, given, context)]);
  const warnings = [checkFreedom(x, a, given), checkFreedom(y, b, given)];

  const plan = [
    { weight: 0.1, factors: [a.broad, b.broad] },
    { weight: 0.35, factors: [broad(a, 1), broad(b, 1)] },
    { weight: 0.2, factors: [broad(a, 2), broad(b, 2)] },
    { weight: 0.075, factors: [a.fine, broad(b, 2)] },
    { weight: 0.075, factors: [broad(a, 2), b.fine] },
  ];
  if (given.length > 0) {
    const contrasts = joinColumns(given.map((z) => contrastsOf(z, context)));
    plan.push({ weight: 0.2, factors: [leading(a.broad, 2), leading(b.broad, 2), contrasts] });
  }
  const inflation = Math.sqrt(a.inflation * b.inflation);
  const looks = await Promise.all(plan.map(({ factors }) => look(factors, inflation, context.backend)));
  const pValues = looks.map(({ statistic, cumulants }) => weightedChiSquareTail(statistic, cumulants));
  LOG.parts = pValues;
  const p = cauchyCombination(
    pValues,
    plan.map(({ weight }) => weight),
  );
  const warning = warnings.find((found) => found !== undefined);
  return { statistic: looks[0].statistic, p, ...(warning && { warning }) };
};
