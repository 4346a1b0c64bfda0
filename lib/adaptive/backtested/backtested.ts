import { diagnose } from "../../core/diagnosis.ts";
import { quote } from "../../core/errors.ts";
import type { Estimate } from "../../core/estimate.ts";
import type { Method } from "../../core/method.ts";
import { defineQuantifier, needsOf, type Quantifier } from "../../core/quantifier.ts";
import { median } from "../../core/statistics.ts";
import type { Training, TrainingGroups } from "../../core/training.ts";
import { auto } from "../auto/auto.ts";
import { backtest, pastGroupsOf } from "./backtest.ts";
import { blend } from "./blend.ts";
import { type BacktestedDetails, fitDetails } from "./details.ts";
import { MOST_FOLDS } from "./folds.ts";
import { fitMembers } from "./members.ts";
import { fitPredictionInterval } from "./prediction_interval.ts";

/** The options of {@linkcode backtested}. */
export interface BacktestedOptions {
  /** The chance that a class's interval holds its share. Default: 0.95. */
  level: number;
}

/** The type of {@linkcode backtested}, whose estimates always have an interval. */
export type Backtested = Quantifier<
  BacktestedOptions,
  BacktestedDetails,
  Required<Pick<Estimate, "interval" | "level" | "assumes">>
>;

/** With fewer groups, the blend is little more than its prior. */
const ENOUGH_GROUPS = 5;

/** In smaller groups, sampling noise hides how well a member does on a large sample. */
const SMALL_GROUP = 30;

function groupWarnings({ classes }: Training, { names, byClass }: TrainingGroups): string[] {
  const warnings = byClass.flatMap((codes, k) =>
    codes.some((code) => code !== codes[0]) ? [] : [
      `Only the past group ${quote(names[codes[0]])} has the class ${quote(classes[k])}, so its ` +
      "share could not be backtested. Neither that share nor its interval is to be trusted.",
    ]
  );
  if (names.length >= ENOUGH_GROUPS) return warnings;
  return [
    ...warnings,
    `There are only ${names.length} past groups, so the blend and its interval are rough. ` +
    `Give ${ENOUGH_GROUPS} or more, if you can.`,
  ];
}

function sizeWarnings(typicalRows: number, rows: number): string[] {
  return typicalRows >= SMALL_GROUP || rows <= 10 * typicalRows ? [] : [
    `The typical past group has a size of only ${typicalRows}, and this sample is far larger, so ` +
    "the blend may lean too far towards the past shares. Give groups of about the sample's size.",
  ];
}

const fitBacktested: Method<BacktestedOptions, BacktestedDetails> = (training, { level }) => {
  const groups = pastGroupsOf(training);
  const learnt = backtest(training, groups);
  const ask = fitMembers(training);
  const intervalOf = fitPredictionInterval(learnt.past, level);
  const detailsOf = fitDetails(training.classes, learnt);
  const known = groupWarnings(training, groups);
  const typicalRows = median(learnt.past.map(({ rows }) => rows));
  // Scores that tell nothing get the training shares, so the interval must lie around those.
  const fixed = diagnose(training).uninformative && { prevalence: [...training.prevalence] };
  return (test) => {
    const { opinions, warnings } = ask(test);
    const blended = { ...blend(learnt.weights, opinions), ...fixed };
    const details = detailsOf(opinions);
    const inherited = details.members[0].weight > 0.5 ? warnings : [];
    return {
      prevalence: blended.prevalence,
      interval: intervalOf(blended, test.total),
      level,
      assumes: "the new group is like the past ones",
      details,
      warnings: [...known, ...sizeWarnings(typicalRows, test.total), ...inherited],
    };
  };
};

/**
 * For labelled scores from several past days, places or sources. It estimates each past group from
 * the others, learns which blend of `auto`, `pcc` and the past shares to believe, and gives an
 * interval from how far that blend missed. It does not assume that only the shares change, but that
 * the new group is like the past ones. It is this library's own and from no paper.
 *
 * @example
 * ```ts
 * import { backtested, moss } from "@prevalence/quantify";
 *
 * const days = [0.2, 0.5, 0.3, 0.7, 0.4].map((share, seed) => moss(200, share, 0.3, { seed }));
 * const scores = days.flatMap((day) => day.scores);
 * const labels = days.flatMap((day) => day.labels);
 * const groups = days.flatMap((day, index) => day.labels.map(() => index));
 * const today = moss(200, 0.6, 0.3, { seed: 9 }).scores;
 * const { prevalence, interval, details } = backtested(scores, { labels, groups }, today);
 * console.log(prevalence, interval, details); // details: each member's past error and weight
 * ```
 */
export const backtested: Backtested = defineQuantifier(
  "backtested",
  {
    level: {
      default: 0.95,
      expected: "a number above 0 and below 1",
      accepts: (value) => typeof value === "number" && value > 0 && value < 1,
    },
  },
  fitBacktested,
  { needsGroups: true, summaryRows: needsOf(auto).summaryRows, runs: () => MOST_FOLDS + 1 },
) as Backtested;
