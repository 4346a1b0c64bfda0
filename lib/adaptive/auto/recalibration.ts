import { concatenate, type Sample, withValues } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import { fitDiscriminant } from "./discriminant.ts";
import { fitStacking } from "./stacking.ts";

/** Scores turned into each class's likelihood. */
export interface Recalibration {
  /** The likelihoods of each class's training rows. */
  readonly byClass: readonly Sample[];
  likelihoodsOf(scores: Sample): Float64Array;
}

/** A discriminant costs classes³ per row, and needs more rows per class than there are classes. */
const MOST_DISCRIMINATED = 50;

/** Two floors under the logarithm let the fit choose how far to believe a tiny score. */
const [COARSE, FINE] = [1e-2, 1e-6];

/** The coarse and fine logarithms share the weight of a classifier that is calibrated already. */
const EXPECTED = [0.5, 0.5, 0];

function transform({ values }: Sample) {
  const [coarse, fine] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (let at = 0; at < values.length; at++) {
    coarse[at] = Math.log(values[at] + COARSE);
    fine[at] = Math.log(values[at] + FINE);
  }
  return { own: [coarse, fine, values], fine };
}

/** The scales on which classes are near to normal: logarithms for a model's, roots for votes. */
function scalesOf(scores: Sample, fine: Float64Array): Sample[] {
  return [fine, scores.values.map(Math.sqrt)].map((values) =>
    withValues(scores, values, scores.width)
  );
}

/** Cuts values that run class after class into one sample per class. */
function splitLike(byClass: readonly Sample[], values: Float64Array): Sample[] {
  let end = 0;
  return byClass.map((rows) =>
    withValues(rows, values.subarray(end, end += rows.values.length), rows.width)
  );
}

/** Halfway to equal class totals: any class may be common later, but few rows are still few. */
function balancedRows(byClass: readonly Sample[]) {
  const totals = byClass.map(({ total }) => total);
  const scale = sum(totals) / sum(totals.map(Math.sqrt));
  const weights = new Float64Array(sum(byClass.map(({ rows }) => rows)));
  const labels = new Int32Array(weights.length);
  let row = 0;
  byClass.forEach((rows, k) => {
    labels.fill(k, row, row + rows.rows);
    const factor = scale / Math.sqrt(rows.total);
    for (let i = 0; i < rows.rows; i++) weights[row++] = factor * rows.weights[i];
  });
  return { labels, weights };
}

/** Learns the classes' likelihoods from the scores themselves and from discriminants on them. */
export function recalibrate(byClass: readonly Sample[]): Recalibration {
  const classCount = byClass.length;
  const training = concatenate(byClass);
  const { own, fine } = transform(training);
  const discriminated = classCount > 2 && classCount <= MOST_DISCRIMINATED;
  const scales = (scores: Sample, fine: Float64Array) =>
    discriminated ? scalesOf(scores, fine) : [];
  const discriminants = scales(training, fine).map(({ values }) =>
    fitDiscriminant(splitLike(byClass, values))
  );
  const opinions = [...own, ...discriminants.map(({ leftOut }) => leftOut)];
  const expected = opinions.map((_, i) => EXPECTED[i] ?? 0);
  const combine = fitStacking({ opinions, expected, classCount, ...balancedRows(byClass) });
  const judges = discriminants.map(({ judge }) => judge);
  return {
    byClass: splitLike(byClass, combine(opinions)),
    likelihoodsOf(scores) {
      const { own, fine } = transform(scores);
      return combine([...own, ...scales(scores, fine).map((rows, i) => judges[i](rows))]);
    },
  };
}
