import { estimateWith } from "../../src/effects/estimate.ts";
import type { EffectQuestion, Estimate } from "../../src/effects/record.ts";
import * as designs from "../../src/simulate/effect-designs.ts";
import { seededRandom } from "../../src/stats/random.ts";
import { against, covariatesOf, coverage, type Scored, squaredError } from "../effects.ts";
import { atLeast, atMost, type Section, type Suite } from "../harness.ts";

interface Case {
  name: string;
  drawRow: designs.DrawRow;
  rows: number;
  runs: number;
  third?: Partial<EffectQuestion>;
  truth(d: number): number;
  /** The part of the curve that is scored. By default, all that is drawn. */
  range?: [number, number];
  mostError?: number;
  /** The estimate must do this many times better than the naive curve. */
  leastGain?: number;
  score?(estimate: Estimate): Scored[];
}

const SHAPES = { "sin t": Math.sin, "|t|": Math.abs, t: (t: number) => t, step: (t: number) => (t < 0 ? 1 : 2.5) };
const dose = { rows: 500, truth: designs.doseTruth };

const CASES: Case[] = [
  { name: "Dose, 100 covariates", drawRow: designs.dose(100), ...dose, runs: 60, range: [0, 1], mostError: 0.02 },
  { name: "Dose, 5 covariates", drawRow: designs.dose(5), ...dose, runs: 100, range: [0, 1], mostError: 0.02 },
  { name: "Dose, 5 covariates, whole curve", drawRow: designs.dose(5), ...dose, runs: 60 },
  {
    name: "Dose, 5 covariates, slope",
    drawRow: designs.dose(5),
    ...dose,
    runs: 60,
    score: ({ slope = [] }) => against(slope, (d) => 1.2 + 2 * d),
  },
  {
    name: "Effect by a modifier",
    drawRow: designs.heterogeneous,
    rows: 500,
    runs: 100,
    third: { modifier: "v" },
    truth: () => 0,
    mostError: 0.002,
    score: ({ byModifier = [] }) =>
      byModifier.flatMap(({ at, curve }) => against(curve.slice(1), (d) => designs.heterogeneousTruth(d, at))),
  },
  {
    name: "Doubly robust average effect",
    drawRow: designs.mediation(true),
    rows: 500,
    runs: 200,
    truth: () => 0,
    score: ({ contrasts = [] }) => against(contrasts, () => 0.79),
  },
  {
    name: "Front door",
    drawRow: designs.frontDoor,
    rows: 1000,
    runs: 100,
    third: { frontDoor: "m" },
    truth: (d) => d,
    leastGain: 4,
  },
  ...Object.entries(SHAPES).flatMap(([name, shape]) =>
    [0.5, 0.05].map(
      (strength): Case => ({
        name: `${strength < 0.5 ? "Weak instrument" : "Instrument"}, ${name}`,
        drawRow: designs.instrumented(shape, strength),
        rows: 1000,
        runs: 100,
        third: { instrument: "z" },
        truth: (d) => shape(4 * (2 * d - 1)),
        leastGain: strength < 0.5 ? undefined : 2,
      }),
    ),
  ),
];

export const run: Suite = async ({ quick }) => {
  const rows: Section["rows"] = [];
  const targets: NonNullable<Section["targets"]> = [];
  const coverages: number[] = [];
  for (const { name, drawRow, third, truth, range, mostError, leastGain, score, ...size } of CASES) {
    const runs = quick ? size.runs / 10 : size.runs;
    const estimates = Array.from({ length: runs }, (_, seed) => {
      const table = designs.drawTable(drawRow, size.rows, seededRandom(seed, name));
      return estimateWith(table, { treatment: "d", outcome: "y", seed, ...third }, covariatesOf(table));
    });
    const scoredBy = (series: "curve" | "naive"): Scored[] =>
      estimates.flatMap((estimate) =>
        against(
          estimate[series].filter(({ at }) => !range || (at >= range[0] && at <= range[1])),
          truth,
        ),
      );
    const scored = score ? estimates.flatMap(score) : scoredBy("curve");
    const [error, naiveError] = [squaredError(scored), squaredError(scoredBy("naive"))];
    rows.push([name, size.rows, runs, error.toPrecision(3), score ? "" : naiveError.toPrecision(3), coverage(scored)]);
    coverages.push(coverage(scored));
    if (mostError) targets.push(atMost(`${name}, mean squared error`, error, mostError));
    if (leastGain) targets.push(atLeast(`${name}, the naive curve's error over ours`, naiveError / error, leastGain));
  }
  return [
    {
      title: "Effect curves and their bands",
      method:
        "Mean squared error against the true curve, and the share of points whose 95% band holds the truth, over the points that are drawn. The first two rows score doses from 0 to 1, and the modifier's row scores the treated. The designs are in src/simulate/effect-designs.ts.",
      header: ["Design", "Rows", "Tables", "Error", "Naive error", "Coverage"],
      rows,
      targets: [...targets, atLeast("The lowest coverage", Math.min(...coverages), 0.88)],
    },
  ];
};
