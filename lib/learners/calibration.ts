import { type Label, type LabelOptions, labelRules } from "../core/labels.ts";
import { oneOf, resolveOptions, type Rule } from "../core/options.ts";
import { type Sample, toRows, withValues } from "../core/sample.ts";
import { packScores } from "../core/scores.ts";
import { clamp } from "../core/statistics.ts";
import type { Scores } from "../core/rows.ts";
import { packTraining } from "../core/training.ts";
import { softmax } from "../primitives/softmax.ts";
import { bfgs } from "../primitives/solvers/bfgs.ts";

/** Temperature scaling (Guo et al. 2017), or the same with a bias per class (Alexandari et al. 2020). */
export type CalibrationMethod = "temperature" | "biasCorrected";

/** The rule of an option that is a {@linkcode CalibrationMethod}. */
export const calibrationRule: Rule<CalibrationMethod> = oneOf("temperature", "biasCorrected");

/** Scores become softmax(log(max(score, floor)) / temperature + bias). */
export interface Calibration {
  readonly floor: number;
  readonly temperature: number;
  readonly biases: Float64Array;
}

/** The temperature is at most this, and at least its reciprocal. */
export const HOTTEST = 1e6;

/** Keeps the optimum finite where the scores separate the classes; a single row weighs far more. */
const RIDGE = 1e-3;

/**
 * A forest's score of 0 only says "less than one vote". Half the least score seen stands in for it,
 * or else the few rows whose own class got no vote would set the temperature.
 */
function floorOf(byClass: readonly Sample[]): number {
  let least = 1;
  for (const { values } of byClass) {
    for (const score of values) if (score > 0 && score < least) least = score;
  }
  return clamp(least / 2, 1e-15, 1e-2);
}

/** The calibration under which each class's training scores are likeliest. */
export function fitCalibration(byClass: readonly Sample[], method: CalibrationMethod): Calibration {
  const floor = floorOf(byClass);
  const logs = byClass.map(({ values }) => values.map((score) => Math.log(Math.max(score, floor))));
  const width = byClass.length;
  const scores = new Float64Array(width);
  // The variables are the logarithm of 1 / temperature, then the biases.
  const { point } = bfgs((point, gradient) => {
    const sharpness = Math.exp(point[0]);
    let loss = 0;
    point.forEach((value, i) => {
      loss += RIDGE * value * value / 2;
      gradient[i] = RIDGE * value;
    });
    logs.forEach((rows, own) => {
      for (let at = 0; at < rows.length; at += width) {
        for (let k = 0; k < width; k++) scores[k] = sharpness * rows[at + k] + point[k + 1];
        loss += -scores[own] + softmax(scores);
        scores[own]--;
        for (let k = 0; k < width; k++) {
          gradient[0] += scores[k] * sharpness * rows[at + k];
          gradient[k + 1] += scores[k];
        }
      }
    });
    if (method === "temperature") gradient.fill(0, 1);
    return loss;
  }, new Float64Array(width + 1));
  const temperature = clamp(Math.exp(-point[0]), 1 / HOTTEST, HOTTEST);
  return { floor, temperature, biases: point.slice(1) };
}

/** The same rows, calibrated. */
export function applyCalibration(
  sample: Sample,
  { floor, temperature, biases }: Calibration,
): Sample {
  const { values, width } = sample;
  const calibrated = new Float64Array(values.length);
  const scores = new Float64Array(width);
  for (let at = 0; at < values.length; at += width) {
    for (let k = 0; k < width; k++) {
      scores[k] = Math.log(Math.max(values[at + k], floor)) / temperature + biases[k];
    }
    softmax(scores);
    calibrated.set(scores, at);
  }
  return withValues(sample, calibrated, width);
}

/** The options of {@linkcode calibrate}. */
export interface CalibrateOptions extends LabelOptions {
  /** Default: `"temperature"`. */
  method?: CalibrationMethod;
}

/** A fitted calibration. */
export interface Calibrator {
  /** The calibrated scores, with one column for each class. */
  (scores: Scores): number[][];
  /** The classes, in column order. */
  readonly classes: readonly Label[];
  /** Above 1 if the scores were too confident, below 1 if they were too timid. */
  readonly temperature: number;
  /** What is added to each class's logit; all 0 for the method `"temperature"`. */
  readonly biases: readonly number[];
}

/**
 * Learns to turn a classifier's scores into calibrated probabilities, which `emq` and `pcc` need.
 * For a classifier that `train` fits, use its option `calibration` instead.
 *
 * @example
 * ```ts
 * import { calibrate, emq, moss } from "@prevalence/quantify";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.4);
 * const calibrated = calibrate(scores, labels, { method: "biasCorrected" });
 * emq(calibrated(scores), labels, calibrated(moss(500, 0.2, 0.4, { seed: 1 }).scores));
 * ```
 */
export function calibrate(
  scoresTrain: Scores,
  labels: ArrayLike<Label>,
  options?: CalibrateOptions,
): Calibrator {
  const rules = { method: calibrationRule, ...labelRules };
  const { method, ...naming } = resolveOptions<CalibrateOptions>("calibrate", rules, options);
  const { classes, byClass, positive } = packTraining(scoresTrain, labels, naming);
  const calibration = fitCalibration(byClass, method!);
  const apply = (scores: Scores) =>
    toRows(applyCalibration(packScores(scores, "scores", classes.length, positive), calibration));
  return Object.freeze(Object.assign(apply, {
    classes: Object.freeze([...classes]),
    temperature: calibration.temperature,
    biases: Object.freeze([...calibration.biases]),
  }));
}
