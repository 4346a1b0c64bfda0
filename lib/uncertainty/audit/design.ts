// How the labelled rows were drawn, as far as they show it, and whether that was at random.
import { counted, quote } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { sum } from "../../core/statistics.ts";
import { percent } from "../../display/display.ts";
import { logGamma } from "../../primitives/distributions.ts";
import { scoreVariance } from "./score_totals.ts";
import { collapse, ignoreGroups, type Labelled, type Stratum, unlabelledRows } from "./strata.ts";

/** A sample that was drawn as declared fails one of these checks at most this often. */
const FALSE_ALARMS = 0.001;

/** With fewer labels, a stratum's own variance and skewness are too unsure to use. */
const FEWEST_IN_STRATUM = 5;

/**
 * Whether the groups' numbers of labels are out of proportion to the expected ones. The test is the
 * likelihood ratio of some Dirichlet-multinomials to the multinomial. By Markov's inequality it
 * holds its level with many groups and few labels too, which Pearson's does not.
 */
function isDisproportionate(groups: readonly Stratum[], expected: ArrayLike<number>): boolean {
  const labels = sum(groups.map(({ members }) => members.length));
  const total = sum(expected);
  const ratios = [0.1, 1, 10].flatMap((strength) =>
    [false, true].map((equal) => {
      const concentration = strength * labels;
      let logRatio = logGamma(concentration) - logGamma(concentration + labels);
      groups.forEach(({ members: { length } }, g) => {
        if (length === 0) return;
        const share = expected[g] / total;
        const prior = concentration * (equal ? 1 / groups.length : share);
        logRatio += logGamma(prior + length) - logGamma(prior) - length * Math.log(share);
      });
      return Math.exp(logRatio);
    })
  );
  return sum(ratios) / ratios.length > 1 / FALSE_ALARMS;
}

/** The strata of the overall estimate. */
export interface Design {
  readonly strata: readonly Stratum[];
  /** The same rows and weights in one stratum. */
  readonly whole: Stratum;
  /** The groups that no label speaks for, because the draw passed them over. */
  readonly passedOver: readonly number[];
}

/**
 * Weighting each group's labels up to its own rows is right whether or not the draw went by group,
 * but it needs labels in every group, and it adds noise where they are few.
 */
export function readDesign(
  groups: readonly Stratum[],
  labelled: Labelled,
  planned?: ArrayLike<number>,
): Design {
  const hasLabels = (least: number) => (group: Stratum) =>
    group.members.length >= least || unlabelledRows(group) === 0;
  const expected = labelled.probabilities ? planned : groups.map(({ totals }) => totals.rows);
  const byGroup = groups.every(hasLabels(labelled.probabilities ? FEWEST_IN_STRATUM : 1)) ||
    expected !== undefined && isDisproportionate(groups, expected);
  if (!byGroup) {
    const whole = ignoreGroups(groups, labelled);
    return { strata: [whole], whole, passedOver: [] };
  }
  const reached = groups.filter(hasLabels(1));
  const whole = collapse(reached);
  return {
    strata: reached.every(hasLabels(FEWEST_IN_STRATUM)) ? reached : [whole],
    whole,
    passedOver: [...groups.keys()].filter((g) => groups[g].members.length === 0),
  };
}

/** Bennett's bound on −ln of the chance that a sum of terms of at most `largest` exceeds `gap`. */
function surprise(gap: number, variance: number, largest: number): number {
  const ratio = gap * largest / variance;
  return variance / largest ** 2 * ((1 + ratio) * Math.log1p(ratio) - ratio);
}

/** Warns if the labelled rows' scores are not like those of all rows. */
export function selectionWarnings(
  whole: Stratum,
  labelled: Labelled,
  classes: readonly Label[],
): string[] {
  const rest = unlabelledRows(whole);
  if (rest === 0) return [];
  const { totals, members, weights } = whole;
  const { values, width } = labelled.scores;
  const parts = weights.map((weight) => (1 + rest * weight) / totals.rows);
  const heaviest = parts.reduce((a, b) => Math.max(a, b));
  const unsampled = sum(parts.map((part) => part * (part - 1 / totals.rows)));
  const checks = classes.map((name, k) => {
    const all = totals.sums[k] / totals.rows;
    const own = sum(members.map((i, j) => parts[j] * values[i * width + k]));
    // The small terms absorb rounding where all scores are equal.
    const variance = scoreVariance(totals, k) * unsampled + 1e-15;
    const largest = heaviest * (own > all ? 1 - all : all) + 1e-9;
    return { name, all, own, surprise: surprise(Math.abs(own - all), variance, largest) };
  });
  const worst = checks.reduce((a, b) => b.surprise > a.surprise + 1e-6 ? b : a, checks.at(-1)!);
  if (worst.surprise < Math.log(classes.length / FALSE_ALARMS)) return [];
  const [fault, weighted, remedy] = labelled.probabilities
    ? ["no random sample with these probabilities", "weighted ", "Use those of their plan"]
    : ["no random sample", "", "Give the probabilities with which they were drawn"];
  return [
    `The labelled rows are ${fault}: their ${weighted}mean score for ${quote(worst.name)} is ` +
    `${percent(worst.own)}, against ${percent(worst.all)} in all rows. The shares and their ` +
    `intervals may be far off. ${remedy}, or draw new rows with planAudit.`,
  ];
}

/** Warns if the inverse probabilities, whose sum estimates the number of rows, are far from it. */
export function probabilityWarnings({ probabilities }: Labelled, rows: number): string[] {
  if (!probabilities) return [];
  const inverses = Array.from(probabilities, (probability) => 1 / probability);
  const implied = sum(inverses);
  const variance = sum(inverses.map((weight) => weight * (weight - 1))) * rows / implied;
  if ((implied - rows) ** 2 <= 2 * Math.log(1 / FALSE_ALARMS) * variance + 1) return [];
  const cause = implied < rows
    ? "If planned rows were left without a label, the interval holds only if they are like the rest, as the last of planAudit's rows are."
    : "Labels on rows that the plan did not choose can bias the shares: leave them out.";
  return [
    `By their probabilities the labels stand for ${counted(Math.round(implied), "row")}, but ` +
    `there are ${rows}. ${cause}`,
  ];
}
