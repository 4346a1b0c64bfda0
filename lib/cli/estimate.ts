// The main job: the class shares in a test file, or in each of its groups.
import { counted } from "../core/errors.ts";
import { assumptionNote, type Estimate, estimateView } from "../core/estimate.ts";
import { isOneHot } from "../core/predicted_classes.ts";
import { fittingOf, fitTraining, needsOf } from "../core/quantifier.ts";
import { type Sample, withValues } from "../core/sample.ts";
import { argmax } from "../core/statistics.ts";
import { summarySizeFor } from "../summaries/size.ts";
import { readGroups, WHOLE } from "../tables/read_groups.ts";
import { createModel, type Model } from "../models/model.ts";
import { groupTable, groupView, groupWarnings } from "../uncertainty/by_group/group_table.ts";
import type { DriftCheck } from "../uncertainty/drift_check/check_drift.ts";
import { checkedEstimate } from "../uncertainty/drift_check/checked_estimate.ts";
import { readingOptions } from "./choices.ts";
import type { Context } from "./context.ts";
import { refuse } from "./flags.ts";
import { ModelInput } from "./model_input.ts";
import { classRecords, type Outcome } from "./output.ts";
import type { Trained } from "./training.ts";
import { inFlags } from "./wording.ts";

/** An estimate, with what the command line knows besides. */
export interface Finding extends Estimate {
  rows: number;
  drift?: Omit<DriftCheck, "warnings">;
}

/** Estimates samples of what the model's quantifier reads, and checks each for drift. */
export function estimator(model: Model): (sample: Sample, known?: readonly string[]) => Finding {
  return (sample, known = []) => {
    const checked = checkedEstimate(model.fitted, sample, [...model.warnings, ...known]);
    const { warnings: _, ...drift } = checked.drift ?? {};
    return {
      ...checked.estimate,
      warnings: checked.estimate.warnings.map(inFlags),
      rows: Math.round(sample.total),
      ...(checked.drift && { drift: drift as Finding["drift"] }),
    };
  };
}

function wholeOutcome(finding: Finding, skipped: number): Outcome {
  const view = estimateView(finding);
  return {
    view: {
      ...view,
      facts: [counted(finding.rows, "row"), ...view.facts ?? []],
      note: assumptionNote(finding),
    },
    json: { ...finding, skipped },
    records: classRecords(finding).map((record) => ({ ...record, rows: finding.rows })),
    warnings: finding.warnings,
    figure: (plot) => plot.plotEstimates(finding),
  };
}

function groupOutcome(findings: Map<string, Finding>, by: string): Outcome {
  const table = groupTable([...findings].map(([group, own]) => [group, own, own.rows]));
  return {
    view: groupView(table, by),
    json: [...findings].map(([group, finding]) => ({ group, ...finding })),
    records: [...findings].flatMap(([group, finding]) =>
      classRecords(finding, group).map((record) => ({
        ...record,
        rows: finding.rows,
        ...(finding.drift && { drifted: finding.drift.drifted }),
      }))
    ),
    warnings: groupWarnings(table),
    figure: (plot) => plot.plotEstimates(findings),
  };
}

/** Each row's best class, as a one-hot row. */
function bestClasses(sample: Sample): Sample {
  const { values, width } = sample;
  const oneHot = new Float64Array(values.length);
  for (let at = 0; at < values.length; at += width) {
    oneHot[at + argmax(values.subarray(at, at + width))] = 1;
  }
  return withValues(sample, oneHot, width);
}

/** The same method, fitted on predicted classes, for a test file that has nothing more. */
function onPredictedClasses(model: Model, name: string): Model {
  const { training } = fittingOf(model.fitted)!;
  if (training.byClass.every(isOneHot)) return model;
  const warning = `${name} has predicted classes only, so each training row counts as predicting ` +
    "its most probable class. That is wrong if the classifier decides by another rule.";
  const fitted = fitTraining(model.quantifier, {
    ...training,
    byClass: training.byClass.map(bestClasses),
  });
  return createModel(fitted, { warnings: [...model.warnings, warning] });
}

/** Streams a test file through a model. Every estimate repeats the `known` warnings. */
export async function estimateFile(
  { model, columns, by }: Trained,
  file: string,
  known: readonly string[],
  context: Context,
): Promise<Outcome> {
  const { training } = fittingOf(model.fitted)!;
  const { source, name } = context.source(file);
  const options = {
    ...readingOptions(context.flags, "test"),
    name,
    onProgress: context.progress(name),
  };
  options.size ??= summarySizeFor(model.quantifier, model.classes.length);
  const input = new ModelInput(model, name);
  const { groups, ...reading } = await readGroups(source, columns, options, {
    summarize: training.input === "scores",
    acceptsClasses: true,
    mayBeOneGroup: needsOf(model.quantifier).groups && by === options.by,
    kinds: input.kinds,
    transform: (batch) => input.of(batch),
  });
  if (context.flags.model !== undefined && !reading.hasSingleScore) {
    refuse(context.flags, ["positive"], `has no use with --model, as ${name} has no single score`);
  }
  context.report(name, reading);
  const estimate = estimator(reading.lacksProbabilities ? onPredictedClasses(model, name) : model);
  const onProgress = context.progress("Estimating");
  const findings = new Map<string, Finding>();
  for (const [group, sample] of groups) {
    onProgress?.({ stage: "groups", done: findings.size, total: groups.size });
    findings.set(group, estimate(sample, [...known, ...input.novelties(group)]));
  }
  return reading.hasGroups
    ? groupOutcome(findings, options.by!)
    : wholeOutcome(findings.get(WHOLE)!, reading.skipped);
}
