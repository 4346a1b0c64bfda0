import { Matrix, solve } from "ml-matrix";
import { dot, sum } from "../../core/statistics.ts";
import { scratch } from "../../primitives/reduction/scratch.ts";
import { weightedGram } from "../../primitives/solvers/gram.ts";
import { mirrorLowerHalf, sumRows } from "../../primitives/solvers/matrix.ts";
import { softmax } from "../../primitives/softmax.ts";

/** The predictors of a conditional logit. Each has, row after row, one number per class. */
export type Opinions = readonly Float64Array[];

/** Labelled rows on which to weigh the opinions. */
export interface StackingProblem {
  readonly opinions: Opinions;
  /** The prior mean of each opinion's coefficient. */
  readonly expected: readonly number[];
  readonly classCount: number;
  readonly labels: Int32Array;
  readonly weights: Float64Array;
}

/** The precision of the normal priors on the opinions' coefficients, and on the classes' biases. */
const [COEFFICIENT_RIDGE, BIAS_RIDGE] = [5, 1e-3];

const MAX_STEPS = 50;
const HALF_SURE = 0.5;

/** `parameters` are one coefficient per opinion, then one bias per class. */
function logits(opinions: Opinions, parameters: Float64Array): Float64Array {
  const sums = scratch(Float64Array, opinions[0].length);
  const biases = parameters.subarray(opinions.length);
  for (let at = 0; at < sums.length;) {
    for (let k = 0; k < biases.length; k++) sums[at++] = biases[k];
  }
  opinions.forEach((opinion, i) => {
    const coefficient = parameters[i];
    for (let at = 0; at < sums.length; at++) sums[at] += coefficient * opinion[at];
  });
  return sums;
}

function ridgeOf({ expected }: StackingProblem, i: number): number {
  return i < expected.length ? COEFFICIENT_RIDGE : BIAS_RIDGE;
}

function assess(problem: StackingProblem, parameters: Float64Array) {
  const { opinions, expected, classCount, labels, weights } = problem;
  const probabilities = logits(opinions, parameters);
  let loss = sum(parameters.map((x, i) => ridgeOf(problem, i) * (x - (expected[i] ?? 0)) ** 2)) / 2;
  for (let row = 0, start = 0; row < labels.length; row++, start += classCount) {
    const own = probabilities[start + labels[row]];
    loss += weights[row] * (softmax(probabilities, start, start + classCount) - own);
  }
  return { parameters, probabilities, loss };
}

/** An opinion less its expectation under each row's class probabilities. */
function surprises(opinion: Float64Array, probabilities: Float64Array, classCount: number) {
  const gaps = new Float64Array(opinion.length);
  for (let start = 0; start < opinion.length; start += classCount) {
    const end = start + classCount;
    let mean = 0;
    for (let at = start; at < end; at++) mean += probabilities[at] * opinion[at];
    for (let at = start; at < end; at++) gaps[at] = opinion[at] - mean;
  }
  return gaps;
}

/** Writes the gaps times their probabilities and row weights; returns the true classes' total gap. */
function weigh(
  { classCount, labels, weights }: StackingProblem,
  probabilities: Float64Array,
  gaps: Float64Array,
  weighted: Float64Array,
): number {
  let total = 0;
  for (let row = 0, at = 0; row < labels.length; row++) {
    const weight = weights[row];
    total += weight * gaps[at + labels[row]];
    for (let k = 0; k < classCount; k++, at++) weighted[at] = weight * probabilities[at] * gaps[at];
  }
  return total;
}

/** The shared `dot` sees every kind of list, which makes it several times slower on these. */
function longDot(first: Float64Array, second: Float64Array): number {
  let total = 0;
  for (let at = 0; at < first.length; at++) total += first[at] * second[at];
  return total;
}

/** The loss's gradient and Hessian. */
function derivatives(
  problem: StackingProblem,
  { parameters, probabilities }: ReturnType<typeof assess>,
) {
  const { opinions, expected, classCount, labels, weights } = problem;
  const [count, size] = [opinions.length, parameters.length];
  const gradient = parameters.map((x, i) => ridgeOf(problem, i) * (x - (expected[i] ?? 0)));
  const hessian = new Float64Array(size * size);
  const gaps = opinions.map((opinion) => surprises(opinion, probabilities, classCount));
  const weighted = new Float64Array(probabilities.length);
  const ones = new Float64Array(labels.length).fill(1);
  gaps.forEach((gap, i) => {
    gradient[i] -= weigh(problem, probabilities, gap, weighted);
    sumRows(weighted, ones).forEach((entry, k) => hessian[(count + k) * size + i] = entry);
    for (let j = 0; j <= i; j++) hessian[i * size + j] = longDot(weighted, gaps[j]);
  });
  const products = weightedGram(probabilities, weights);
  sumRows(probabilities, weights).forEach((mass, k) => {
    const start = (count + k) * size + count;
    for (let l = 0; l <= k; l++) hessian[start + l] = -products[k * classCount + l];
    hessian[start + k] += mass;
    gradient[count + k] += mass;
  });
  for (let row = 0; row < labels.length; row++) gradient[count + labels[row]] -= weights[row];
  for (let i = 0; i < size; i++) hessian[i * size + i] += ridgeOf(problem, i);
  return { gradient, hessian: Matrix.from1DArray(size, size, mirrorLowerHalf(hessian, size)) };
}

function minimizeLoss(problem: StackingProblem): Float64Array {
  const size = problem.opinions.length + problem.classCount;
  // Newton's method is slow from saturated or from uniform probabilities, so it starts between.
  const start = new Float64Array(size).map((_, i) => HALF_SURE * (problem.expected[i] ?? 0));
  let current = assess(problem, start);
  for (let count = 0; count < MAX_STEPS; count++) {
    const { gradient, hessian } = derivatives(problem, current);
    const step = solve(hessian, Matrix.columnVector(gradient)).to1DArray();
    const after = (stride: number) => current.parameters.map((x, i) => x - stride * step[i]);
    // The loss is in nats over all rows, so what is left is far inside the sampling noise.
    if (Math.abs(dot(step, gradient)) < 0.1) return after(1);
    let next = assess(problem, after(1));
    for (let stride = 0.25; !(next.loss < current.loss); stride /= 4) {
      if (stride < 1e-6) return current.parameters;
      next = assess(problem, after(stride));
    }
    current = next;
  }
  return current.parameters;
}

/**
 * Multinomial logistic regression with one coefficient per opinion, shared by the classes, and one
 * bias per class. Returns a function from opinions to the classes' likelihoods, which sum to 1.
 */
export function fitStacking(problem: StackingProblem): (opinions: Opinions) => Float64Array {
  const { classCount, labels, weights } = problem;
  const parameters = minimizeLoss(problem);
  const totals = new Float64Array(classCount);
  labels.forEach((k, row) => totals[k] += weights[row]);
  // Bayes' rule: a likelihood is the probability over the class's share of the training weight.
  totals.forEach((total, k) => parameters[problem.opinions.length + k] -= Math.log(total));
  return (opinions) => {
    const likelihoods = logits(opinions, parameters);
    for (let start = 0; start < likelihoods.length; start += classCount) {
      softmax(likelihoods, start, start + classCount);
    }
    return likelihoods;
  };
}
