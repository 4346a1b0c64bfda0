import type { Sample } from "../../core/sample.ts";
import { softmax } from "../../primitives/softmax.ts";
import type { SparseRows } from "../feature_rows.ts";
import type { HessianFreeProblem } from "./newton_cg.ts";
import { addOuterProduct, addRowProduct } from "./sparse_products.ts";

/**
 * How much of the data's curvature the preconditioner takes for a sparse column. Most of the
 * Hessian's eigenvalues lie near the penalty, and the full diagonal would spread them out.
 */
const SPARSE_CURVATURE = 0.03;

function asSparse({ values, rows, width }: Sample): SparseRows {
  return {
    width,
    starts: new Int32Array(rows + 1).map((_, row) => row * width),
    columns: new Int32Array(values.length).map((_, at) => at % width),
    values: new Float32Array(values),
  };
}

/** Adds the squares of a row's entries, times `factor`, to `totals`. */
function addSquares(rows: SparseRows, row: number, factor: number, totals: Float64Array): void {
  const { starts, columns, values } = rows;
  for (let at = starts[row]; at < starts[row + 1]; at++) {
    totals[columns[at]] += factor * values[at] * values[at];
  }
}

/**
 * The loss of `logisticLoss`, over sparse columns beside the design's. The weights are by column,
 * the design's first, and within a column by class. Of two classes only the second has any.
 */
export function sparseLogisticLoss(
  design: Sample,
  sparse: SparseRows,
  codes: Int32Array,
  classCount: number,
  penalty: number,
): HessianFreeProblem {
  const { rows, weights } = design;
  const dense = asSparse(design);
  const first = classCount === 2 ? 1 : 0;
  const count = classCount - first;
  const border = dense.width * count;
  const probabilities = new Float64Array(rows * count);
  const [logits, scores] = [new Float64Array(count), new Float64Array(classCount)];

  /** Writes penalty · vector + Xᵀ·f(X·vector), where `respond` applies f to `logits` in place. */
  function sweep(vector: Float64Array, result: Float64Array, respond: (row: number) => void): void {
    for (let i = 0; i < vector.length; i++) result[i] = penalty * vector[i];
    // The design's last column is the intercept's, which has no penalty.
    result.fill(0, border - count, border);
    const [sparseVector, sparseResult] = [vector.subarray(border), result.subarray(border)];
    for (let row = 0; row < rows; row++) {
      for (let k = 0; k < count; k++) logits[k] = 0;
      addRowProduct(dense, row, vector, logits);
      addRowProduct(sparse, row, sparseVector, logits);
      respond(row);
      addOuterProduct(dense, row, result, logits);
      addOuterProduct(sparse, row, sparseResult, logits);
    }
  }

  function objective(point: Float64Array, gradient: Float64Array): number {
    let loss = 0;
    for (let i = 0; i < point.length; i++) {
      if (i < border - count || i >= border) loss += penalty * point[i] * point[i] / 2;
    }
    sweep(point, gradient, (row) => {
      scores[0] = 0;
      for (let k = 0; k < count; k++) scores[first + k] = logits[k];
      loss += weights[row] * (-scores[codes[row]] + softmax(scores));
      for (let k = 0; k < count; k++) {
        const probability = probabilities[row * count + k] = scores[first + k];
        logits[k] = weights[row] * (probability - Number(first + k === codes[row]));
      }
    });
    return loss;
  }

  /** Multiplies by the softmax's Jacobian, diag(p) − ppᵀ. */
  function applyJacobian(row: number): void {
    let mean = 0;
    for (let k = 0; k < count; k++) mean += probabilities[row * count + k] * logits[k];
    for (let k = 0; k < count; k++) {
      logits[k] = weights[row] * probabilities[row * count + k] * (logits[k] - mean);
    }
  }

  // All classes share one diagonal, so steps keep each column's weights summing to 0.
  function precondition(reciprocals: Float64Array): void {
    const diagonal = new Float64Array(dense.width + sparse.width).fill(penalty);
    const sparseDiagonal = diagonal.subarray(dense.width);
    for (let row = 0; row < rows; row++) {
      let curvature = 0;
      for (let at = row * count; at < (row + 1) * count; at++) {
        curvature += weights[row] * probabilities[at] * (1 - probabilities[at]) / count;
      }
      addSquares(dense, row, curvature, diagonal);
      addSquares(sparse, row, SPARSE_CURVATURE * curvature, sparseDiagonal);
    }
    for (let j = 0, at = 0; j < diagonal.length; j++) {
      for (let k = 0; k < count; k++) reciprocals[at++] = 1 / diagonal[j];
    }
  }

  return {
    size: border + sparse.width * count,
    objective,
    multiplyHessian: (vector, product) => sweep(vector, product, applyJacobian),
    precondition,
  };
}
