// The main job: the class shares in a test file, or in each of its groups.
import { percent, type View } from "../display/view.ts";
import { counted, quote } from "../core/errors.ts";
import { type Estimate, estimateView, intervalName } from "../core/estimate.ts";
import { estimateOf, fittingOf } from "../core/quantifier.ts";
import type { Sample } from "../core/sample.ts";
import { packTest } from "../core/training.ts";
import { summarySizeFor } from "../summaries/size.ts";
import { readGroups, WHOLE } from "../tables/read_groups.ts";
import { type Model, quantifierInput } from "../models/model.ts";
import { type DriftCheck, driftChecker } from "../uncertainty/drift_check/check_drift.ts";
import { readingOptions } from "./choices.ts";
import type { Context } from "./context.ts";
import type { Outcome } from "./output.ts";
import type { Trained } from "./training.ts";

/** An estimate, with what the command line knows besides. */
export interface Finding extends Estimate {
  rows: number;
  drift?: Omit<DriftCheck, "warnings">;
}

/** Estimates samples of what the model's quantifier reads, and checks each for drift. */
export function estimator(model: Model): (sample: Sample) => Finding {
  const { training } = fittingOf(model.fitted)!;
  const check = training.input === "scores" ? driftChecker(training) : undefined;
  return (sample) => {
    const estimate = estimateOf(model.fitted, sample, model.warnings);
    const { warnings: drifted = [], ...drift } = check?.(sample) ?? {};
    return {
      ...estimate,
      warnings: [...estimate.warnings, ...drifted],
      rows: Math.round(sample.total),
      ...(check && { drift: drift as Finding["drift"] }),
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
  for (const [group, { warnings, drift }] of findings) {
    const own = drift?.drifted
      ? [...warnings.slice(0, -1), "The scores have drifted, so estimates may be off."]
      : warnings;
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

function rowViews({ values, rows, width }: Sample): Float64Array[] {
  return Array.from({ length: rows }, (_, row) => values.subarray(row * width, (row + 1) * width));
}

/** Streams a test file through a model. */
export async function estimateFile(
  { model, columns }: Trained,
  file: string,
  context: Context,
): Promise<Outcome> {
  const { training } = fittingOf(model.fitted)!;
  const { source, name } = context.source(file);
  const options = { ...readingOptions(context.flags), name, onProgress: context.progress(name) };
  options.size ??= summarySizeFor(model.quantifier, model.classes.length);
  const { groups, ...reading } = await readGroups(source, columns, options, {
    summarize: training.input === "scores",
    transform: model.classifier && ((rows) => quantifierInput(model, rowViews(rows))),
  });
  context.report(name, reading);
  const estimate = estimator(model);
  const onProgress = context.progress("Estimating");
  const findings = new Map<string, Finding>();
  for (const [group, sample] of groups) {
    onProgress?.({ stage: "groups", done: findings.size, total: groups.size });
    findings.set(
      group,
      estimate(packTest(training, { scores: rowViews(sample), weights: sample.weights })),
    );
  }
  return options.by === undefined
    ? wholeOutcome(findings.get(WHOLE)!, reading.skipped)
    : groupOutcome(findings, options.by);
}
