import type { Sample } from "../core/sample.ts";
import { factorCholesky, solveCholesky } from "./cholesky.ts";
import type { ConvexProblem } from "./lbfgs.ts";
import { softmax } from "./softmax.ts";

/** Past this many columns a class's Hessian costs more than the steps that it saves. */
const WIDEST_BLOCK = 200;

/** A row with less curvature than this, next to the penalty's, is left out of the rough Hessian. */
const FLAT = 1e-3;

/** The inverse of XᵀDX + penalty, or of its diagonal where X is wide. */
function inverseBlock(
  { values, rows, width }: Sample,
  curvatureOf: (row: number) => number,
  penalty: number,
): (vector: Float64Array) => void {
  const isFull = width <= WIDEST_BLOCK;
  const block = new Float64Array(isFull ? width * width : width);
  for (let row = 0; row < rows; row++) {
    const curvature = curvatureOf(row);
    if (curvature < FLAT * Math.min(penalty, 1)) continue;
    const start = row * width;
    for (let i = 0; i < width; i++) {
      const scaled = curvature * values[start + i];
      if (!isFull) block[i] += scaled * values[start + i];
      else for (let j = 0; j <= i; j++) block[i * width + j] += scaled * values[start + j];
    }
  }
  // The intercept has no penalty, but lending it one keeps the block invertible.
  for (let i = 0; i < width; i++) block[isFull ? i * width + i : i] += penalty;
  if (!isFull) return (vector) => vector.forEach((entry, i) => vector[i] = entry / block[i]);
  factorCholesky(block, width);
  return (vector) => solveCholesky(block, vector);
}

/** Removes what all classes' weights have in common, which changes no probability. */
function centre(vector: Float64Array, width: number): void {
  for (let j = 0; j < width; j++) {
    let total = 0;
    for (let at = j; at < vector.length; at += width) total += vector[at];
    for (let at = j; at < vector.length; at += width) vector[at] -= total * width / vector.length;
  }
}

/**
 * The weighted log loss plus penalty · |weights|² / 2, over rows whose last value is 1, for the
 * intercept. Of two classes only the second has weights, as in scikit-learn.
 */
export function logisticLoss(
  design: Sample,
  codes: Int32Array,
  classCount: number,
  penalty: number,
): ConvexProblem {
  const { values, rows, width, weights } = design;
  const first = classCount === 2 ? 1 : 0;
  const probabilities = new Float64Array(rows * classCount);
  const scores = new Float64Array(classCount);

  function objective(point: Float64Array, gradient: Float64Array): number {
    let loss = 0;
    for (let at = 0; at < point.length; at++) {
      gradient[at] = at % width === width - 1 ? 0 : penalty * point[at];
      loss += gradient[at] * point[at] / 2;
    }
    for (let row = 0; row < rows; row++) {
      const start = row * width;
      scores[0] = 0;
      for (let k = first, at = 0; k < classCount; k++) {
        let logit = 0;
        for (let j = 0; j < width; j++) logit += point[at++] * values[start + j];
        scores[k] = logit;
      }
      const own = codes[row];
      loss += weights[row] * (-scores[own] + softmax(scores));
      for (let k = first, at = 0; k < classCount; k++) {
        probabilities[row * classCount + k] = scores[k];
        const residual = weights[row] * (k === own ? scores[k] - 1 : scores[k]);
        for (let j = 0; j < width; j++) gradient[at++] += residual * values[start + j];
      }
    }
    return loss;
  }

  // Each class's own block of the Hessian: for two classes, all of it.
  function inverseCurvature(): (vector: Float64Array) => void {
    const blocks = Array.from(
      { length: classCount - first },
      (_, block) =>
        inverseBlock(design, (row) => {
          const probability = probabilities[row * classCount + first + block];
          return weights[row] * probability * (1 - probability);
        }, penalty),
    );
    return (vector) => {
      blocks.forEach((solve, k) => solve(vector.subarray(k * width, (k + 1) * width)));
      if (first === 0) centre(vector, width);
    };
  }

  return { size: (classCount - first) * width, objective, inverseCurvature };
}
