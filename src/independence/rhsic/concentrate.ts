import type { Concentration } from "../concentration.ts";
import { describeWeights, effectiveShare, evenConcentration } from "./describe.ts";
import { learnLogits } from "./learn.ts";
import { ratioOn, rowsInBins, weightsOf } from "./objective.ts";
import { localMoments, type Reweighting } from "./reweighting.ts";
import { rankWindows } from "./windows.ts";

/**
 * With more of the rows than this in effect, the dependence is not rare. By a column of the pair the share is
 * smaller, since weights that contrast one end of a straight line with the rest keep a third of the rows.
 */
const MOST_EFFECTIVE_SHARE = { third: 0.6, own: 0.25 };
/** The light rows show a dependence too when their statistic is this many times its null mean: about p = 0.01. */
const RATIO_ELSEWHERE = 3.5;
/**
 * Power barely suffers when a third of the weight lies on rows that show nothing, so the weights that are best for
 * a test leave it there. Rewarding breadth a little less clears it away.
 */
const BREADTH = 0.8;

export function spreadOver({ reference, binning }: Reweighting): Concentration {
  return evenConcentration(reference, binning, `not concentrated in any one part of ${reference.name}`);
}

/** Where the dependence is, by weights learned from all the rows. They describe it; no p-value comes from them. */
export function concentrationOf(reweighting: Reweighting): Concentration {
  const { reference, binning, moments, bumps, windows, own, sample } = reweighting;
  const local = localMoments(reweighting, moments);
  const logits = learnLogits(local, bumps, rankWindows(windows, local)[0], BREADTH);
  const weights = weightsOf(logits, rowsInBins(local)).map((weight) => weight * sample.rows);
  const elsewhere = ratioOn(moments, (bin) => weights[bin] < 1) > RATIO_ELSEWHERE;
  const isBroad = effectiveShare(binning, weights) > MOST_EFFECTIVE_SHARE[own ? "own" : "third"];
  // Along any straight line y is most unusual at the ends, which does not make the dependence stronger there.
  if (isBroad || (own && elsewhere)) return spreadOver(reweighting);
  return describeWeights(reference, binning, weights, elsewhere);
}
