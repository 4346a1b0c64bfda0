// Survey sampling's regression estimator, which prediction-powered inference also is: the labels
// that are known, plus a line's prediction for the other rows, corrected by the mean residual.
import { clamp } from "../../core/statistics.ts";
import { errorScale, scoreBounds, type Share, type Target, toShare } from "./score_bounds.ts";
import { scoreVariance } from "./score_totals.ts";
import { labelledMeans, type Slope } from "./slopes.ts";
import { type Labelled, type Stratum, unlabelledRows } from "./strata.ts";

/** How many of a stratum's labelled rows are of a class, and the other rows' mean score for it. */
export function knownPart(
  stratum: Stratum,
  { scores: { values, width }, codes }: Labelled,
  k: number,
): { known: number; scoreOfRest: number } {
  const { totals, members } = stratum;
  let [known, scores] = [0, totals.sums[k]];
  for (const i of members) {
    known += Number(codes[i] === k);
    scores -= values[i * width + k];
  }
  const rest = unlabelledRows(stratum);
  return { known, scoreOfRest: rest > 0 ? scores / rest : totals.sums[k] / totals.rows };
}

/** One class's share of the strata's rows, by their own labels alone. Every stratum has some. */
export function regressionShare(
  strata: readonly Stratum[],
  labelled: Labelled,
  k: number,
  slope: Slope,
  { z, population }: Target,
): Share {
  const { scores: { values, width }, codes } = labelled;
  const census = { rows: 0, unlabelled: 0, known: 0 };
  const error = { variance: 0, thirdMoment: 0, fall: 0, rise: 0, size: 1 };
  let [estimate, extrapolation, scales, squaredScales] = [0, 0, 0, 0];
  for (const stratum of strata) {
    const { totals, members, weights } = stratum;
    const { score, share } = labelledMeans(stratum, labelled, k);
    const { known, scoreOfRest } = knownPart(stratum, labelled, k);
    const rest = unlabelledRows(stratum);
    census.rows += totals.rows;
    census.unlabelled += rest;
    census.known += known;
    estimate += known + rest * (share + slope.mean * (scoreOfRest - score));
    extrapolation += rest * (scoreOfRest - score);
    if (population) error.variance += totals.rows * slope.mean ** 2 * scoreVariance(totals, k);
    for (let j = 0; j < members.length; j++) {
      const fitted = share + slope.mean * (values[members[j] * width + k] - score);
      const scale = errorScale(1 + rest * weights[j], population);
      // A row draws the intercept towards itself, which hides part of its error.
      const leverage = Math.min(weights[j], 0.99);
      const miss = scale * (Number(codes[members[j]] === k) - fitted) / Math.sqrt(1 - leverage);
      error.variance += miss * miss;
      error.thirdMoment += miss * miss * miss;
      error.rise = Math.max(error.rise, scale * clamp(1 - fitted, 0, 1));
      error.fall = Math.max(error.fall, scale * clamp(fitted, 0, 1));
      scales += scale;
      squaredScales += scale * scale;
    }
  }
  error.variance += slope.variance * extrapolation ** 2;
  // Wilson's narrowing is for one binomial; over several strata it lowers the coverage.
  if (scales > 0) error.size = strata.length > 1 ? Infinity : scales * scales / squaredScales;
  return toShare(scoreBounds(estimate, error, z), census, population);
}
