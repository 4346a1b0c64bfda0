// How often bootstrap's 95% bounds hold a population's prevalence.
//
//   deno run -A bench/accuracy/coverage.ts FOLDER TASK_PATTERN TRIALS METHOD...

import { createRandom, randomGamma } from "../../lib/core/random.ts";
import { normalize } from "../../lib/core/statistics.ts";
import { bootstrap, type Estimate, type Interval, quantifierFrom } from "../../mod.ts";
import { mean, populationOf, printTable, readTasks, type Task } from "./tasks.ts";

const TRAINING_ROWS = 2000;
const TEST_ROWS = [100, 1000, 5000];
const PREVALENCES = [0, 0.01, 0.05, 0.5, 0.95, 0.99, 1];

interface Outcome {
  size: number;
  truth: readonly number[];
  estimate: Estimate;
}

/** Every trial draws its own training rows, and then one test sample of each kind. */
function simulate(task: Task, method: string, trials: number): Outcome[] {
  const random = createRandom(0, task.name);
  const { prevalence, draw } = populationOf(task, random);
  const quantifier = quantifierFrom({ name: method, options: {} });
  return Array.from({ length: trials }, (_, seed) => {
    const { scores, labels } = draw(TRAINING_ROWS, prevalence);
    const quantify = bootstrap(quantifier, { seed }).fit(scores, labels);
    const truths = prevalence.length === 2
      ? PREVALENCES.map((share) => [1 - share, share])
      : [normalize(prevalence.map(() => randomGamma(random, 1)))];
    return TEST_ROWS.flatMap((size) =>
      truths.map((truth) => ({ size, truth, estimate: quantify(draw(size, truth).scores) }))
    );
  }).flat();
}

function holds(truth: readonly number[], { low, high }: Interval): boolean[] {
  return truth.map((share, k) => low[k] <= share + 1e-12 && share - 1e-12 <= high[k]);
}

function percentOf(outcomes: Outcome[], measure: (outcome: Outcome) => number | boolean): string {
  return (100 * mean(outcomes.map(measure))).toFixed(1);
}

const covered = ({ truth, estimate }: Outcome) => mean(holds(truth, estimate.interval!));
const allCovered = ({ truth, estimate }: Outcome) => holds(truth, estimate.region!).every(Boolean);
const warned = ({ estimate }: Outcome) => estimate.warnings.some((text) => text.includes("biased"));

const [folder, pattern, trials, ...methods] = Deno.args;
const tasks = [...readTasks(folder, new RegExp(pattern))];
for (const method of methods) {
  const outcomes = tasks.flatMap((task) => simulate(task, method, Number(trials)));
  const rowsFor = (twoClasses: boolean, cells: (group: Outcome[]) => string[]) =>
    TEST_ROWS.flatMap((size) => {
      const group = outcomes.filter((o) =>
        o.size === size && twoClasses === (o.truth.length === 2)
      );
      return group.length > 0
        ? [[method, `${size}`, ...cells(group), percentOf(group, warned)]]
        : [];
    });
  const two = rowsFor(
    true,
    (group) =>
      PREVALENCES.map((share) =>
        percentOf(group.filter(({ truth }) => truth[1] === share), covered)
      ),
  );
  const more = rowsFor(false, (group) => [percentOf(group, covered), percentOf(group, allCovered)]);
  if (two.length > 0) printTable(["Method", "Rows", ...PREVALENCES.map(String), "Warned"], two);
  if (more.length > 0) printTable(["Method", "Rows", "Interval", "Region", "Warned"], more);
}
