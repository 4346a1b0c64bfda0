import { columnMeans, concatenate, type Sample, sampleOf, withValues } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import { factorCholesky } from "../../primitives/cholesky.ts";
import { cumulative } from "../../primitives/cumulative.ts";
import { softmax } from "../softmax.ts";

/** A classifier of the rows: each gets one log-probability per class. */
export interface Discriminant {
  /** For the training rows, class after class, each as if it had been left out. */
  readonly leftOut: Float64Array;
  judge(rows: Sample): Float64Array;
}

/** Student's t in place of the normal, so that no odd row is very sure of its class. */
const DEGREES_OF_FREEDOM = 8;

/** Added to every variance, relative to their mean. */
const RIDGE = 1e-3;

/** Rows less typical than all but this share of the training rows favour no class. */
const ATYPICAL = 0.01;

const LEAST_PROBABILITY = 1e-6;

/** A resampled row seldom weighs more; a heavier one is many equal rows, of which the rest stay. */
const HEAVIEST_ROW = 4;

interface ClassModel {
  readonly mean: Float64Array;
  /** The Cholesky factor of the covariance. */
  readonly factor: Float64Array;
  readonly logDeterminant: number;
  /** The weight behind the covariance, the part borrowed from the other classes included. */
  readonly support: number;
}

/** The rows less their own means, as only the differences between a row's entries matter. */
function centred(sample: Sample): Sample {
  const { values, rows, width } = sample;
  const shifted = new Float64Array(values.length);
  for (let start = 0; start < rows * width; start += width) {
    let total = 0;
    for (let j = 0; j < width; j++) total += values[start + j];
    for (let j = 0; j < width; j++) shifted[start + j] = values[start + j] - total / width;
  }
  return withValues(sample, shifted, width);
}

/** The lower half of the weighted sum of squares and products about the mean. */
function scatter({ values, rows, width, weights }: Sample, mean: Float64Array): Float64Array {
  const sums = new Float64Array(width * width);
  const gaps = new Float64Array(width);
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < width; i++) {
      gaps[i] = values[row * width + i] - mean[i];
      const weighted = weights[row] * gaps[i];
      for (let j = 0; j <= i; j++) sums[i * width + j] += weighted * gaps[j];
    }
  }
  return sums;
}

/** Each class's own covariance, plus one row's worth of the pooled one per dimension. */
function fitClasses(byClass: readonly Sample[]): ClassModel[] {
  const { width } = byClass[0];
  const means = byClass.map(columnMeans);
  const scatters = byClass.map((rows, k) => scatter(rows, means[k]));
  const total = sum(byClass.map(({ total }) => total));
  const pooled = scatters[0].map((_, at) => sum(scatters.map((own) => own[at])) / total);
  const ridge = RIDGE * sum(means[0].map((_, i) => pooled[i * width + i])) / width + 1e-9;
  return scatters.map((own, k) => {
    const support = byClass[k].total + width;
    const factor = own.map((entry, at) => (entry + width * pooled[at]) / support);
    for (let i = 0; i < width; i++) factor[i * width + i] += ridge;
    factorCholesky(factor, width);
    const logDeterminant = 2 * sum(means[k].map((_, i) => Math.log(factor[i * width + i])));
    return { mean: means[k], factor, logDeterminant, support };
  });
}

/** The squared Mahalanobis distance of each row from each class. */
function distances({ values, rows, width }: Sample, models: readonly ClassModel[]): Float64Array {
  const squares = new Float64Array(rows * models.length);
  const whitened = new Float64Array(width);
  models.forEach(({ mean, factor }, k) => {
    for (let row = 0; row < rows; row++) {
      let square = 0;
      for (let i = 0; i < width; i++) {
        let rest = values[row * width + i] - mean[i];
        for (let j = 0, at = i * width; j < i; j++) rest -= factor[at + j] * whitened[j];
        whitened[i] = rest /= factor[i * width + i];
        square += rest * rest;
      }
      squares[row * models.length + k] = square;
    }
  });
  return squares;
}

function logDensity(square: number, logDeterminant: number, dimensions: number): number {
  const tail = (DEGREES_OF_FREEDOM + dimensions) * Math.log(1 + square / DEGREES_OF_FREEDOM);
  return -(logDeterminant + tail) / 2;
}

function logDensities(squares: Float64Array, models: readonly ClassModel[]): Float64Array {
  const logs = new Float64Array(squares.length);
  for (let at = 0; at < logs.length; at++) {
    logs[at] = logDensity(
      squares[at],
      models[at % models.length].logDeterminant,
      models.length - 1,
    );
  }
  return logs;
}

/** The training rows' log-densities, with each row taken out of its class (Sherman-Morrison). */
function leaveOut(byClass: readonly Sample[], models: readonly ClassModel[]): Float64Array {
  const squares = distances(concatenate(byClass), models);
  const logs = logDensities(squares, models);
  const dimensions = models.length - 1;
  let start = 0;
  byClass.forEach(({ weights, total }, k) => {
    const { support, logDeterminant } = models[k];
    for (const weight of weights) {
      const removed = Math.min(weight, HEAVIEST_ROW, total / 2);
      const [stretch, growth] = [total / (total - removed), support / (support - removed)];
      const left = Math.max(1 - removed * stretch * squares[start + k] / support, 1e-9);
      logs[start + k] = logDensity(
        stretch * stretch * squares[start + k] / (left * growth),
        logDeterminant + Math.log(left) + dimensions * Math.log(growth),
        dimensions,
      );
      start += models.length;
    }
  });
  return logs;
}

/** The log-density under its likeliest class that only atypical rows fall below. */
function atypicalLevel(logs: Float64Array, { weights }: Sample, classCount: number): number {
  const best = weights.map((_, row) =>
    Math.max(...logs.subarray(row * classCount, (row + 1) * classCount))
  );
  const { values, below } = cumulative(sampleOf(best, 1, weights));
  return values[below.findIndex((share) => share > ATYPICAL + 1e-9) - 1];
}

/** Turns log-densities into log-probabilities in place, over a background that all classes share. */
function toLogProbabilities(logs: Float64Array, classCount: number, level: number): Float64Array {
  for (let start = 0; start < logs.length; start += classCount) {
    const explained = 1 / (1 + Math.exp(level - softmax(logs, start, start + classCount)));
    const background = (1 - explained) / classCount + LEAST_PROBABILITY;
    for (let at = start; at < start + classCount; at++) {
      logs[at] = Math.log(explained * logs[at] + background);
    }
  }
  return logs;
}

/**
 * Quadratic discriminant analysis of transformed scores, one column per class. With many classes,
 * the pattern of a row's losing scores says much that its winning score does not.
 */
export function fitDiscriminant(transformed: readonly Sample[]): Discriminant {
  const byClass = transformed.map(centred);
  const models = fitClasses(byClass);
  const logs = leaveOut(byClass, models);
  const level = atypicalLevel(logs, concatenate(byClass), models.length);
  return {
    leftOut: toLogProbabilities(logs, models.length, level),
    judge(rows) {
      const logs = logDensities(distances(centred(rows), models), models);
      return toLogProbabilities(logs, models.length, level);
    },
  };
}
