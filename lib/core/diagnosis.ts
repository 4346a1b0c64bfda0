import { quote } from "./errors.ts";
import { columnMeans, type Sample } from "./sample.ts";
import { dot } from "./statistics.ts";
import { strayClassWarnings } from "./stray_labels.ts";
import type { Training } from "./training.ts";

/** What the training rows alone say about how far any estimate can be trusted. */
export interface Diagnosis {
  /** Whether all classes have the same rows, so that the shares are not identifiable. */
  readonly uninformative: boolean;
  readonly warnings: readonly string[];
}

const ROUND_OFF = 1e-12;

function nearlyEqual(first: number, second: number): boolean {
  return Math.abs(first - second) <= ROUND_OFF * Math.max(1, Math.abs(first));
}

/** Whether two samples hold the same rows in the same proportions. */
function sameDistribution(first: Sample, second: Sample): boolean {
  const shares = new Map<string, number>();
  for (const [sample, sign] of [[first, 1], [second, -1]] as const) {
    const { values, rows, width, weights, total } = sample;
    for (let row = 0; row < rows; row++) {
      const key = values.subarray(row * width, (row + 1) * width).join();
      shares.set(key, (shares.get(key) ?? 0) + sign * weights[row] / total);
    }
  }
  return [...shares.values()].every((gap) => Math.abs(gap) <= 1e-9);
}

/** For each class, the first class with the same rows: itself, as a rule. */
function firstTwins({ byClass }: Training, means: Float64Array[]): number[] {
  return byClass.map((sample, k) =>
    means.findIndex((other, j) =>
      j === k ||
      other.every((value, at) => nearlyEqual(value, means[k][at])) &&
        sameDistribution(byClass[j], sample)
    )
  );
}

/** Warns of classes whose own column is lower in their rows than in the training rows at large. */
function misalignment(
  { classes, prevalence, positive }: Training,
  means: Float64Array[],
): string[] {
  const reversed = classes.filter((_, k) =>
    means[k][k] < dot(prevalence, means.map((row) => row[k])) - ROUND_OFF
  );
  if (reversed.length === 0) return [];
  if (classes.length > 2) {
    return [
      `The classes ${quote(reversed)} score lower in their own columns than other rows do. ` +
      `Columns are read in the order ${quote(classes)}; the option classes gives another.`,
    ];
  }
  const [assumed, other] = [quote(classes[positive]), quote(classes[1 - positive])];
  return [
    `Scores are read as the probability of ${assumed}, yet they are higher for ${other}. ` +
    `If a single score is the probability of ${other}, pass positive: ${other}; ` +
    `for two columns, give their order in classes.`,
  ];
}

/** Looks for classes that cannot be told apart, and for columns that seem to be mixed up. */
export function diagnose(training: Training): Diagnosis {
  const { input, classes } = training;
  const means = training.byClass.map(columnMeans);
  const twins = firstTwins(training, means);
  if (twins.every((twin) => twin === 0)) {
    const warning = `The ${input} tell nothing: every class has the same training ${input}. ` +
      "The estimate is the training prevalence.";
    return { uninformative: true, warnings: [warning] };
  }
  const warnings = twins.flatMap((twin, k) =>
    twin === k ? [] : [
      `The classes ${quote(classes[twin])} and ${quote(classes[k])} have the same training ` +
      `${input}, so only the sum of their shares means anything.`,
    ]
  );
  if (input === "scores") warnings.push(...misalignment(training, means));
  // Columns of scores must match the classes in number, but predicted classes let any label in.
  if (training.predictedClasses) {
    warnings.push(...strayClassWarnings(classes, training.byClass.map(({ total }) => total)));
  }
  return { uninformative: false, warnings };
}
