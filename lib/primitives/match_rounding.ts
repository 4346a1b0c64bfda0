import type { Solve } from "../core/method.ts";
import { type Sample, withValues } from "../core/sample.ts";
import { restrictScores } from "../core/scores.ts";
import { sum } from "../core/statistics.ts";
import { type Training, withRows } from "../core/training.ts";

const COARSEST_STEP = 0.01;

/** A row is rescaled to sum to 1 after rounding, which can leave a score this far below a step. */
const SLACK = 1.3;

/** Rounding is matched when it would turn more than this share of the scores to 0. */
const NOTICEABLE = 0.01;

/** The power of ten to which scores seem rounded, going by the least above 0; 0 if none is 0. */
function stepOf(samples: readonly Sample[]): number {
  if (!samples.some(({ values }) => values.includes(0))) return 0;
  let least = 1;
  for (const { values } of samples) {
    for (let at = 0; at < values.length; at++) {
      if (values[at] < least && values[at] > 0) least = values[at];
    }
  }
  return least < 1e-12 ? 0 : Math.min(10 ** Math.floor(Math.log10(SLACK * least)), COARSEST_STEP);
}

function isFinerThan(samples: readonly Sample[], step: number): boolean {
  let lost = 0;
  for (const { values, width, weights } of samples) {
    for (let at = 0; at < values.length; at++) {
      if (values[at] > 0 && values[at] < step / 2) lost += weights[Math.floor(at / width)] / width;
    }
  }
  return lost > NOTICEABLE * sum(samples.map(({ total }) => total));
}

function rounded(sample: Sample, step: number): Sample {
  const values = sample.values.map((score) => Math.round(score / step) * step);
  return restrictScores(withValues(sample, values, sample.width), [...Array(sample.width).keys()]);
}

/**
 * Fits work that reads scores on the log scale, where a tiny score and 0 are far apart. If the test
 * scores were rounded and the training scores were not, or the reverse, it rounds the finer alike.
 */
export function atSharedPrecision<Result>(
  training: Training,
  fit: (training: Training) => Solve<Result>,
): Solve<Result> {
  const { byClass } = training;
  const trainingStep = stepOf(byClass);
  const solve = fit(training);
  const coarser = new Map<number, typeof solve>();
  const solverAt = (step: number) => {
    if (!coarser.has(step)) {
      const refit = () => fit(withRows(training, byClass.map((rows) => rounded(rows, step))));
      coarser.set(step, isFinerThan(byClass, step) ? refit() : solve);
    }
    return coarser.get(step)!;
  };
  const matched = (test: Sample): [Solve<Result>, Sample] => {
    const step = stepOf([test]);
    if (step > trainingStep) return [solverAt(step), test];
    const finer = step < trainingStep && isFinerThan([test], trainingStep);
    return [solve, finer ? rounded(test, trainingStep) : test];
  };
  const solveMatched = (test: Sample) => {
    const [solver, rows] = matched(test);
    return solver(rows);
  };
  return Object.assign(
    solveMatched,
    solve.stagesFor && {
      stagesFor(test: Sample) {
        const [solver, rows] = matched(test);
        return solver.stagesFor!(rows);
      },
    },
  );
}
