// The main job: the class shares in a test file, or in each of its groups.
import { percent, type View } from "../display/view.ts";
import { counted, quote, unreadable } from "../core/errors.ts";
import { type Estimate, estimateView, intervalName } from "../core/estimate.ts";
import { isOneHot } from "../core/predicted_classes.ts";
import { fittingOf, fitTraining } from "../core/quantifier.ts";
import { type Sample, withValues } from "../core/sample.ts";
import { rescaleRoundedRows } from "../core/scores.ts";
import { argmax } from "../core/statistics.ts";
import { LARGEST_FEATURE } from "../core/training.ts";
import { summarySizeFor } from "../summaries/size.ts";
import { readGroups, WHOLE } from "../tables/read_groups.ts";
import { createModel, type Model, packedInput } from "../models/model.ts";
import {
  DRIFT_SUMMARY,
  type DriftCheck,
  isDriftWarning,
} from "../uncertainty/drift_check/check_drift.ts";
import { checkedEstimate } from "../uncertainty/drift_check/checked_estimate.ts";
import { readingOptions } from "./choices.ts";
import type { Context } from "./context.ts";
import { refuse } from "./flags.ts";
import type { Outcome } from "./output.ts";
import type { Trained } from "./training.ts";
import { inFlags } from "./wording.ts";

/** An estimate, with what the command line knows besides. */
export interface Finding extends Estimate {
  rows: number;
  drift?: Omit<DriftCheck, "warnings">;
}

/** Estimates samples of what the model's quantifier reads, and checks each for drift. */
export function estimator(model: Model): (sample: Sample) => Finding {
  return (sample) => {
    const checked = checkedEstimate(model.fitted, sample, model.warnings);
    const { warnings: _, ...drift } = checked.drift ?? {};
    return {
      ...checked.estimate,
      warnings: checked.estimate.warnings.map(inFlags),
      rows: Math.round(sample.total),
      ...(checked.drift && { drift: drift as Finding["drift"] }),
    };
  };
}

/** A row for each class. */
export function classRecords(
  { classes, prevalence, interval }: Estimate,
): Record<string, unknown>[] {
  return classes.map((label, k) => ({
    class: label,
    prevalence: prevalence[k],
    ...(interval && { low: interval.low[k], high: interval.high[k] }),
  }));
}

/** One class's share, with its interval if it has one. */
export function shareText({ prevalence, interval }: Estimate, k: number): string {
  const bounds = interval ? ` (${percent(interval.low[k])} to ${percent(interval.high[k])})` : "";
  return percent(prevalence[k]).padStart(6) + bounds;
}

function wholeOutcome(finding: Finding, skipped: number): Outcome {
  const view = estimateView(finding);
  return {
    view: { ...view, facts: [counted(finding.rows, "row"), ...view.facts ?? []], note: undefined },
    json: { ...finding, skipped },
    records: classRecords(finding).map((record) => ({ ...record, rows: finding.rows })),
    warnings: finding.warnings,
    figure: (plot) => plot.plotEstimates(finding),
  };
}

/** Each warning once, with the groups that it is about. The table shows which have drifted. */
function groupWarnings(findings: ReadonlyMap<string, Finding>): string[] {
  const about = new Map<string, string[]>();
  for (const [group, { warnings }] of findings) {
    const own = warnings.map((warning) => isDriftWarning(warning) ? DRIFT_SUMMARY : warning);
    for (const warning of own) about.get(warning)?.push(group) ?? about.set(warning, [group]);
  }
  return [...about].map(([warning, groups]) =>
    `${warning} (In ${groups.length} of ${counted(findings.size, "group")}: ${quote(groups)})`
  );
}

function groupView(findings: ReadonlyMap<string, Finding>, by: string): View {
  const [{ method, classes, interval, level }] = findings.values();
  const hasDrift = [...findings.values()].some(({ drift }) => drift?.drifted);
  return {
    title: `Estimates by ${method}`,
    facts: [counted(findings.size, "group"), interval && `with ${intervalName(level)}s`],
    columns: [by, "rows", ...classes.map(String), ...(hasDrift ? ["drifted"] : [])],
    rows: [...findings].map(([group, finding]) => [
      group === "" ? "(empty)" : group,
      finding.rows,
      ...classes.map((_, k) => shareText(finding, k)),
      ...(hasDrift ? [finding.drift?.drifted ? "yes" : ""] : []),
    ]),
  };
}

function groupOutcome(findings: Map<string, Finding>, by: string): Outcome {
  return {
    view: groupView(findings, by),
    json: [...findings].map(([group, finding]) => ({ group, ...finding })),
    records: [...findings].flatMap(([group, finding]) =>
      classRecords(finding).map((record) => ({
        group,
        ...record,
        rows: finding.rows,
        ...(finding.drift && { drifted: finding.drift.drifted }),
      }))
    ),
    warnings: groupWarnings(findings),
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

/** A file's rows as the model's quantifier reads them. */
function prepared(model: Model, rows: Sample, name: string): Sample {
  if (model.classifier) return packedInput(model, rows);
  if (model.quantifier.input === "scores") rescaleRoundedRows(rows, name);
  else if (rows.values.some((value) => Math.abs(value) > LARGEST_FEATURE)) {
    throw unreadable(name, `a feature is larger than ${LARGEST_FEATURE}; rescale it`);
  }
  return rows;
}

/** Streams a test file through a model. */
export async function estimateFile(
  { model, columns }: Trained,
  file: string,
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
  const { groups, ...reading } = await readGroups(source, columns, options, {
    summarize: training.input === "scores",
    acceptsClasses: true,
    transform: (rows) => prepared(model, rows, name),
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
    findings.set(group, estimate(sample));
  }
  return options.by === undefined
    ? wholeOutcome(findings.get(WHOLE)!, reading.skipped)
    : groupOutcome(findings, options.by);
}
