import type { Sample } from "../../core/sample.ts";
import { softmax } from "../../primitives/softmax.ts";
import type { SparseRows } from "../feature_rows.ts";
import type { HessianFreeProblem } from "./newton_cg.ts";
import { addOuterProduct, addRowProduct } from "./sparse_products.ts";

function asSparse({ values, rows, width }: Sample): SparseRows {
  return {
    width,
    starts: new Int32Array(rows + 1).map((_, row) => row * width),
    columns: new Int32Array(values.length).map((_, at) => at % width),
    values: new Float32Array(values),
  };
}

/** Adds a row's entries and their squares, times `factor`, to the totals from `offset` on. */
function addMoments(
  { starts, columns, values }: SparseRows,
  row: number,
  factor: number,
  offset: number,
  sums: Float64Array,
  squares: Float64Array,
): void {
  for (let at = starts[row]; at < starts[row + 1]; at++) {
    sums[offset + columns[at]] += factor * values[at];
    squares[offset + columns[at]] += factor * values[at] * values[at];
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
  const [width, intercept] = [dense.width + sparse.width, dense.width - 1];
  const [means, reciprocals] = [new Float64Array(width), new Float64Array(width)];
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

  /**
   * The inverse of the Hessian's diagonal once the columns are centred: as they stand, the common
   * words are nearly collinear with the intercept. All classes share it, so that steps keep each
   * column's weights summing to 0.
   */
  function inverseCurvature(): (vector: Float64Array, product: Float64Array) => void {
    // These gather the sums and the sums of squares first.
    means.fill(0);
    reciprocals.fill(0);
    for (let row = 0; row < rows; row++) {
      let curvature = 0;
      for (let at = row * count; at < (row + 1) * count; at++) {
        curvature += weights[row] * probabilities[at] * (1 - probabilities[at]) / count;
      }
      addMoments(dense, row, curvature, 0, means, reciprocals);
      addMoments(sparse, row, curvature, dense.width, means, reciprocals);
    }
    const total = means[intercept] + penalty;
    means[intercept] = 0;
    for (let j = 0; j < width; j++) {
      reciprocals[j] = 1 / (penalty + Math.max(reciprocals[j] - means[j] ** 2 / total, 0));
      means[j] /= total;
    }
    return (vector, product) => {
      const offsets = vector.slice(border - count, border);
      const shifts = new Float64Array(count);
      for (let j = 0, at = 0; j < width; j++) {
        const mean = means[j], reciprocal = reciprocals[j];
        for (let k = 0; k < count; k++, at++) {
          shifts[k] += mean * (product[at] = reciprocal * (vector[at] - mean * offsets[k]));
        }
      }
      for (let k = 0; k < count; k++) product[border - count + k] -= shifts[k];
    };
  }

  return {
    size: border + sparse.width * count,
    objective,
    multiplyHessian: (vector, product) => sweep(vector, product, applyJacobian),
    inverseCurvature,
  };
}
