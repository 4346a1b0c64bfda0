import { groupFolds } from "../../adaptive/backtested/folds.ts";
import { displayedAs, percent } from "../../display/display.ts";
import type { Sample } from "../../core/sample.ts";
import type { Training, TrainingGroups } from "../../core/training.ts";
import {
  CLEAR,
  fitMisfit,
  isHarmful,
  MATERIAL,
  type Misfit,
} from "../../primitives/misfit/misfit.ts";

/** What `checkDrift` finds. */
export interface DriftCheck {
  /** The chance of a misfit this large if the test scores are a mixture of the training classes. */
  pValue: number;
  /**
   * From 0 to 1: about what share of the test rows would need other scores for a mixture to fit.
   * Unlike the p-value's evidence, it does not grow with the number of rows.
   */
  effectSize: number;
  /**
   * Whether the misfit is clear, with a p-value below 0.02, and could move an estimate beyond its
   * interval. For a fitted `backtested` it must also exceed that of every past group.
   */
  drifted: boolean;
  /** Sentences to show: that it has `drifted`, or that the weights seem not to be counts. */
  warnings: string[];
}

const displayed = displayedAs(({ pValue, effectSize, drifted, warnings }: DriftCheck) => ({
  title: "Drift check",
  columns: ["verdict", "p-value", "effect size"],
  rows: [[
    drifted ? "drifted" : pValue < CLEAR ? "tolerable drift" : "no clear drift",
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

const REMEDY = "To be sure, label a few of the new rows and use audit.";

/** The drift warning without its figures, to stand for those of many groups. */
export const DRIFT_SUMMARY: string = `${DRIFTED}, so estimates may be off. ${REMEDY}`;

/** Whether a warning is the drift warning. */
export function isDriftWarning(warning: string): boolean {
  return warning.startsWith(DRIFTED);
}

function driftWarning({ pValue, effectSize }: Misfit, beyondPast: boolean): string {
  const part = effectSize > MATERIAL ? `about ${Math.round(100 * effectSize)}% of ` : "";
  return `${DRIFTED}${beyondPast ? " further than in any past group" : ""}: no mixture of the ` +
    `training classes accounts for ${part}the test rows (p-value ${pValueText(pValue)}). ` +
    `Estimates may be off by more than their intervals say. ${REMEDY}`;
}

/** The severity of the past group that drifted furthest from the others; 0 if none drifted. */
function worstPastDrift(training: Training, groups: TrainingGroups): number {
  let worst = 0;
  for (const fold of groupFolds(training, groups)) {
    if (fold.training.prevalence.includes(1)) continue;
    const misfitOf = fitMisfit(fold.training);
    for (const { rows } of fold.leftOut) {
      const misfit = misfitOf(rows);
      if (isHarmful(misfit)) worst = Math.max(worst, misfit.severity);
    }
  }
  return worst;
}

/**
 * Prepares `checkDrift` on packed rows, for many test samples. An interval that was learnt from
 * past groups allows for their drift: give those as `allowedFor`, and only more than that counts.
 */
export function driftChecker(
  training: Training,
  allowedFor?: TrainingGroups,
): (test: Sample) => DriftCheck {
  const misfitOf = fitMisfit(training);
  let allowed: number | undefined;
  return (test) => {
    const misfit = misfitOf(test);
    const { pValue, effectSize, severity } = misfit;
    const drifted = isHarmful(misfit) &&
      (!allowedFor || severity > (allowed ??= worstPastDrift(training, allowedFor)));
    const warnings = drifted ? [driftWarning(misfit, allowedFor !== undefined)] : [];
    return displayed({ pValue, effectSize, drifted, warnings });
  };
}
