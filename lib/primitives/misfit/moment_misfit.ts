// Hansen's test of overidentifying restrictions: a mixture has more moments to match than shares.
import { columnMeans, type Sample } from "../../core/sample.ts";
import { clamp, dot, sum } from "../../core/statistics.ts";
import type { Training } from "../../core/training.ts";
import { chiSquaredTail } from "../distributions.ts";
import { factorCholesky, solveCholesky } from "../solvers/cholesky.ts";
import { leastSquares } from "../solvers/least_squares.ts";
import { minimizeQuadratic } from "../solvers/quadratic_program.ts";
import {
  independentTerms,
  mixtureCovariance,
  type Moments,
  momentsOf,
  selectTerms,
} from "./score_moments.ts";

/** How a test sample's moments depart from those of the nearest mixture of the classes. */
export interface MomentMisfit {
  readonly pValue: number;
  /** The Mahalanobis distance between them, in a row's standard deviations, less chance's part. */
  readonly distance: number;
  /** Whether the misfit parts two estimates that agree under no drift, clearly and materially. */
  readonly movesEstimate: boolean;
}

/** The covariances cost classes² a row, and need more rows a class than most have. */
const MOST_CLASSES = 30;

const REWEIGHTINGS = 3;

/**
 * Each side has at least this part in the pooled covariance. The functions are skewed, so one odd
 * row would otherwise be significant whenever the other side happened to have none like it.
 */
const LEAST_PART = 0.2;

/** This much of the covariance of all classes is added, so that no direction is without noise. */
const RIDGE = 1e-4;

/** A move is material from one point in a hundred, or from a fifth of a rare share. */
const [MATERIAL_MOVE, MATERIAL_PART] = [0.01, 0.2];

/**
 * The covariance of the gap between the test sample's mean and a mixture's. `noise` is 1/n + 1/m
 * for the two sides' effective sizes, and `testPart` the test sample's part in the pooling.
 */
function gapCovariance(
  classes: readonly Moments[],
  test: Moments,
  shares: readonly number[],
  overall: Float64Array,
) {
  const trainingNoise = shares.map((share, k) => share * share / classes[k].total);
  const noise = sum(trainingNoise) + 1 / test.total;
  const testPart = clamp(sum(trainingNoise) / noise, LEAST_PART, 1 - LEAST_PART);
  const covariance = mixtureCovariance(classes, shares);
  for (let at = 0; at < covariance.length; at++) {
    let expected = covariance[at] / test.total;
    for (let k = 0; k < classes.length; k++) {
      expected += trainingNoise[k] * classes[k].covariance[at];
    }
    covariance[at] = (1 - testPart) * expected +
      noise * (testPart * test.covariance[at] + RIDGE * overall[at]);
  }
  return { covariance, noise, testPart };
}

/** The matrix Q for which the statistic of the mixture with shares a is aᵀQa. */
function statisticForm(gaps: readonly Float64Array[], covariance: Float64Array): Float64Array {
  factorCholesky(covariance, gaps[0].length);
  const form = new Float64Array(gaps.length * gaps.length);
  gaps.forEach((gap, k) => {
    const solved = gap.slice();
    solveCholesky(covariance, solved);
    for (let l = 0; l <= k; l++) {
      form[k * gaps.length + l] = form[l * gaps.length + k] = dot(solved, gaps[l]);
    }
  });
  return form;
}

function statisticAt(form: Float64Array, shares: readonly number[]): number {
  const size = shares.length;
  const products = shares.map((_, k) => dot(form.subarray(k * size, (k + 1) * size), shares));
  return Math.max(dot(products, shares), 0);
}

/** The iterated generalised method of moments. */
function nearestMixture(classes: readonly Moments[], test: Moments, overall: Float64Array) {
  const gaps = classes.map(({ mean }) => mean.map((value, i) => value - test.mean[i]));
  let shares = classes.map(() => 1 / classes.length);
  for (let round = 1;; round++) {
    const { covariance, noise, testPart } = gapCovariance(classes, test, shares, overall);
    const form = statisticForm(gaps, covariance);
    shares = minimizeQuadratic(form, shares.map(() => 0));
    if (round === REWEIGHTINGS) return { shares, form, noise, testPart };
  }
}

function differMaterially(first: readonly number[], second: readonly number[]): boolean {
  return first.some((share, k) => {
    const rarer = Math.max(Math.min(share, 1 - share), Math.min(second[k], 1 - second[k]));
    return Math.abs(share - second[k]) > Math.min(MATERIAL_MOVE, MATERIAL_PART * rarer) + 1e-9;
  });
}

/**
 * Prepares the test, unless there are too many classes, or the scores take too few values to have
 * more moments than shares, as predicted classes do.
 */
export function fitMomentMisfit(
  { byClass }: Training,
): ((test: Sample) => MomentMisfit) | undefined {
  if (byClass.length > MOST_CLASSES) return undefined;
  const equalShares = byClass.map(() => 1 / byClass.length);
  const all = byClass.map(momentsOf);
  const kept = independentTerms(mixtureCovariance(all, equalShares));
  if (kept.length < byClass.length) return undefined;
  const classes = all.map((moments) => selectTerms(moments, kept));
  const overall = mixtureCovariance(classes, equalShares);
  const byMeanScores = leastSquares(byClass.map(columnMeans));
  return (rows) => {
    const test = selectTerms(momentsOf(rows), kept);
    const { shares, form, noise, testPart } = nearestMixture(classes, test, overall);
    const least = statisticAt(form, shares);
    // Takes the test rows' covariance about the mixture's mean, not their own (Sherman-Morrison).
    const statistic = least / (1 + testPart * noise * least);
    const degrees = kept.length + 1 - shares.filter((share) => share > 1e-9).length;
    // After Hausman: without drift, PACC's shares lie in the confidence region of these.
    const { prevalence } = byMeanScores.solve(columnMeans(rows));
    const isOutside =
      chiSquaredTail(statisticAt(form, prevalence) - least, shares.length - 1) < 0.05;
    return {
      pValue: chiSquaredTail(statistic, degrees),
      distance: Math.sqrt(noise * Math.max(statistic - degrees, 0)),
      movesEstimate: isOutside && differMaterially(shares, prevalence),
    };
  };
}
