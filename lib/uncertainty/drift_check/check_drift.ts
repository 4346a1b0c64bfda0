import { displayedAs, percent } from "../../display/display.ts";
import { type Label, type LabelOptions, labelRules } from "../../core/labels.ts";
import { resolveOptions } from "../../core/options.ts";
import type { Sample } from "../../core/sample.ts";
import { type Scores, type TestScores, weightWarnings } from "../../core/rows.ts";
import { narrowToPresent, packTest, packTraining, type Training } from "../../core/training.ts";
import { confidenceCells } from "./confidence_cells.ts";
import { type Misfit, misfitOf } from "./misfit.ts";
import { atSharedPrecision } from "../../primitives/match_rounding.ts";

/** What {@linkcode checkDrift} finds. */
export interface DriftCheck {
  /** The chance of a misfit this large if the test scores are a mixture of the training classes. */
  pValue: number;
  /**
   * From 0 to 1: about what share of the test rows would need other scores for a mixture to fit.
   * Unlike the p-value's evidence, it does not grow with the number of rows.
   */
  effectSize: number;
  /** Whether the drift is both clear and material: a p-value below 0.01, an effect above 0.1. */
  drifted: boolean;
  /** Sentences to show: that it has `drifted`, or that the weights seem not to be counts. */
  warnings: string[];
}

const CLEAR = 0.01;
const MATERIAL = 0.1;

const displayed = displayedAs(({ pValue, effectSize, drifted, warnings }: DriftCheck) => ({
  title: "Drift check",
  columns: ["verdict", "p-value", "effect size"],
  rows: [[
    drifted ? "drifted" : pValue < CLEAR ? "slight drift" : "no clear drift",
    pValueText(pValue),
    { value: effectSize, text: percent(effectSize) },
  ]],
  warnings,
}));

function pValueText(pValue: number): string {
  return pValue < 1e-4 ? "below 0.0001" : pValue.toPrecision(2);
}

/** How every drift warning begins. */
const DRIFTED = "The scores have drifted";

/** The drift warning without its figures, to stand for those of many groups. */
export const DRIFT_SUMMARY: string = `${DRIFTED}, so estimates may be off. ` +
  "Label a few of the new rows, and use audit.";

/** Whether a warning is the drift warning. */
export function isDriftWarning(warning: string): boolean {
  return warning.startsWith(DRIFTED);
}

function judged({ pValue, effectSize }: Misfit): DriftCheck {
  const drifted = pValue < CLEAR && effectSize > MATERIAL;
  const warning = `${DRIFTED}: no mixture of the training classes accounts for ` +
    `about ${Math.round(100 * effectSize)}% of the test rows (p-value ${pValueText(pValue)}). ` +
    "Estimates may be off by more than their intervals say.";
  return { pValue, effectSize, drifted, warnings: drifted ? [warning] : [] };
}

function fitMisfit(training: Training): (test: Sample) => Misfit {
  const cellsOf = confidenceCells(training);
  const sharesOf = (sample: Sample) => ({ cells: cellsOf(sample), total: sample.total });
  const classShares = training.byClass.map(sharesOf);
  return (test) => misfitOf(classShares, sharesOf(test));
}

/** Prepares {@linkcode checkDrift} on packed rows, for many test samples. */
export function driftChecker(training: Training): (test: Sample) => DriftCheck {
  if (training.prevalence.includes(0)) {
    const { narrowed, restrict } = narrowToPresent(training);
    const check = driftChecker(narrowed);
    return (test) => check(restrict(test));
  }
  const misfit = atSharedPrecision(training, fitMisfit);
  return (test) => displayed(judged(misfit(test)));
}

/**
 * Tests what nearly every quantifier assumes: that the test scores are some mixture of the training
 * classes' scores. It allows for the sampling noise of both sets. Drift that looks like a change of
 * prevalence cannot be seen, by this or any other test without test labels.
 *
 * @example
 * ```ts
 * import { checkDrift, moss } from "@prevalence/quantify";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.2, { seed: 1 });
 * checkDrift(scores, labels, moss(300, 0.8, 0.2, { seed: 2 }).scores).drifted; // false
 * checkDrift(scores, labels, moss(300, 0.8, 0.6, { seed: 2 }).scores).drifted; // true
 * ```
 */
export function checkDrift(
  scoresTrain: Scores,
  labels: ArrayLike<Label>,
  scoresTest: TestScores,
  options?: LabelOptions,
): DriftCheck {
  const resolved = resolveOptions("checkDrift", labelRules, options);
  const training = packTraining(scoresTrain, labels, resolved);
  const test = packTest(training, scoresTest);
  const check = driftChecker(training)(test);
  check.warnings.push(...weightWarnings(test));
  return check;
}
