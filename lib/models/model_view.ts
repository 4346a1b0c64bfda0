import { percent, type View } from "../display/display.ts";
import { counted } from "../core/errors.ts";
import { type FittedQuantifier, fittingOf } from "../core/quantifier.ts";
import type { Sample } from "../core/sample.ts";
import { argmax, sum } from "../core/statistics.ts";
import type { FittedLearner } from "../learners/learner.ts";
import { predictorOf } from "../learners/predictor.ts";

/** What is shown of a model. */
interface Shown {
  readonly fitted: FittedQuantifier;
  readonly classifier?: FittedLearner;
  readonly warnings: readonly string[];
}

/** How many rows score highest in the given column. */
function rowsWonBy({ values, rows, width }: Sample, k: number): number {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (argmax(values.subarray(row * width, (row + 1) * width)) === k) count++;
  }
  return count;
}

/** How a model shows itself: each class's training share and recall. */
export function modelView({ fitted, classifier, warnings }: Shown): View {
  const { input, classes, byClass, prevalence } = fittingOf(fitted)!.training;
  const rows = sum(byClass.map(({ rows }) => rows));
  const hits = input === "scores" ? byClass.map(rowsWonBy) : undefined;
  const recall = (k: number) => byClass[k].rows > 0 ? percent(hits![k] / byClass[k].rows) : "";
  const learner = classifier && (classifier.learner?.name ?? "your classifier");
  return {
    title: `Model: ${fitted.quantifier.name}${learner ? ` over ${learner}` : ""}`,
    facts: [
      counted(rows, "training row"),
      ...(classifier ? [counted(predictorOf(classifier).width, "feature")] : []),
      ...(hits ? [`accuracy ${percent(sum(hits) / rows)}`] : []),
    ],
    columns: ["class", "training share", ...(hits ? ["recall"] : [])],
    rows: classes.map((label, k) => [
      String(label),
      { value: prevalence[k], text: percent(prevalence[k]) },
      ...(hits ? [recall(k)] : []),
    ]),
    warnings: [...warnings],
  };
}
