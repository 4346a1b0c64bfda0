import { counted } from "../core/errors.ts";
import type { JobOptions } from "../core/progress.ts";
import { type ErrorName, errorsOf } from "./error_measures.ts";
import { estimator, type Outcome, type Task } from "./estimation_job.ts";
import type { NamedMethod } from "./methods.ts";
import { sourceOf } from "./protocol.ts";
import { displayedReport, type Report, type ReportRow, summarize } from "./report.ts";
import type { Trial } from "./trial.ts";

/** Enough tasks for each method to move a progress bar smoothly and to stop soon when told to. */
const TASKS_PER_METHOD = 50;
const LONGEST_TASK = 50;

/** A warning that holds a count may differ from sample to sample, and would flood the report. */
const MOST_WARNINGS = 5;

function tasksFor(methods: number, samples: number): Task[] {
  const step = Math.min(LONGEST_TASK, Math.ceil(samples / TASKS_PER_METHOD));
  const tasks: Task[] = [];
  for (let method = 0; method < methods; method++) {
    for (let from = 0; from < samples; from += step) {
      tasks.push({ method, from, to: Math.min(samples, from + step) });
    }
  }
  return tasks;
}

/** Each warning once, with the method's name and the number of samples that it came with. */
function tallyWarnings(method: string, outcomes: readonly Outcome[]): string[] {
  const counts = new Map<string, number>();
  for (const { warnings } of outcomes) {
    for (const warning of warnings) counts.set(warning, (counts.get(warning) ?? 0) + 1);
  }
  const samples = counted(outcomes.length, "sample");
  const lines = [...counts].sort((first, second) => second[1] - first[1])
    .map(([warning, count]) => `${method}, in ${count} of ${samples}: ${warning}`);
  if (lines.length <= MOST_WARNINGS) return lines;
  const rest = counted(lines.length - MOST_WARNINGS, "rarer warning");
  return [...lines.slice(0, MOST_WARNINGS), `${method} gave ${rest} as well.`];
}

function toRow(trial: Trial, method: string, outcome: Outcome, sample: number): ReportRow {
  const { size, mergingFactor, prevalence: estimate, interval } = outcome;
  const groups = sourceOf(trial.protocol)!.groups;
  const truth = trial.positions.map((position) => outcome.truth[position] ?? 0);
  return {
    method,
    sample,
    size,
    ...(groups && { group: groups[sample] }),
    ...(mergingFactor !== undefined && { mergingFactor }),
    shift: errorsOf(truth, (trial.training.scores ?? trial.training.features)!.prevalence, size).ae,
    truth,
    estimate,
    ...(interval && { interval }),
    ...errorsOf(truth, estimate, size),
  };
}

/** Runs every method on every sample of a trial. */
export async function compare(
  methods: readonly NamedMethod[],
  trial: Trial,
  { error, onProgress, signal }: JobOptions & { error: ErrorName },
): Promise<Report> {
  const { protocol, training } = trial;
  const tasks = tasksFor(methods.length, protocol.length);
  const run = estimator(trial, methods.map(({ quantifier }) => quantifier));
  const all: Outcome[] = [];
  for (const task of tasks) {
    await signal?.throwIfAborted();
    all.push(...run(task));
    onProgress?.({ stage: "estimates", done: all.length, total: methods.length * protocol.length });
  }
  const byMethod = methods.map(({ name }, at) => {
    const outcomes = all.slice(at * protocol.length, (at + 1) * protocol.length);
    const rows = outcomes.map((outcome, sample) => toRow(trial, name, outcome, sample));
    return { rows, warnings: tallyWarnings(name, outcomes) };
  });
  const { classes, prevalence } = (training.scores ?? training.features)!;
  return displayedReport({
    protocol: protocol.name,
    classes: [...classes],
    trainingPrevalence: [...prevalence],
    methods: methods.map(({ name }) => name),
    error,
    summary: byMethod.map(({ rows }) => summarize(rows, error)).sort((a, b) => a[error] - b[error]),
    rows: byMethod.flatMap(({ rows }) => rows),
    warnings: [...trial.warnings, ...byMethod.flatMap(({ warnings }) => warnings)],
  });
}
