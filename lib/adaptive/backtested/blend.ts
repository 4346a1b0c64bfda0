// Which blend of the members to believe: a posterior over a grid of blends, for each class.
import { dot, median, normalize, sum } from "../../core/statistics.ts";
import { MEMBERS, type Opinions } from "./members.ts";

/** What the members said of a group that they had not seen, and what was true. */
export interface Trial {
  readonly rows: number;
  readonly truth: readonly number[];
  readonly opinions: Opinions;
}

/** The members' weights for one class: their posterior mean and covariance. */
export interface Weights {
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
}

/** A blended estimate. Variances are on the scale of {@linkcode angle}. */
export interface Blended {
  readonly prevalence: number[];
  /** For each class, the members' weighted variance about the blend. */
  readonly disagreement: number[];
  /** For each class, the variance that comes from not knowing the best weights. */
  readonly weightVariance: number[];
}

/**
 * The arcsine-root scale, on which a share's sampling variance is 1/(4n) whatever the share. A miss
 * of a rare class therefore counts by its relative size more than by its absolute size.
 */
export function angle(share: number): number {
  return Math.asin(Math.sqrt(Math.min(Math.max(share, 0), 1)));
}

const STEPS = 10;
const SIZE = MEMBERS.length;

/** A sparse Dirichlet prior on the weights: as a rule one or two members are right. */
const CONCENTRATION = 0.25;

/** The part of the evidence for a class's weights that its own misses give. */
const OWN_PART = 0.75;

/** Keeps the logarithm of a loss finite where a blend never missed. */
const LEAST_LOSS = 1e-9;

function compositions(total: number, parts: number): number[][] {
  if (parts === 1) return [[total]];
  return Array.from({ length: total + 1 }, (_, first) => first).flatMap((first) =>
    compositions(total - first, parts - 1).map((rest) => [first, ...rest])
  );
}

let grid: { blends: number[][]; logPrior: number[] } | undefined;

function blendGrid(): NonNullable<typeof grid> {
  if (grid) return grid;
  const counts = compositions(STEPS, SIZE);
  // The density is infinite at a weight of 0, so it is taken a quarter step inside.
  const logDensity = (blend: number[]) =>
    (CONCENTRATION - 1) * sum(blend.map((count) => Math.log(count + 0.25)));
  return grid = {
    blends: counts.map((blend) => blend.map((count) => count / STEPS)),
    logPrior: counts.map(logDensity),
  };
}

/** A small group's miss is mostly sampling noise, but a large one is still only one group. */
function groupWeight(rows: number, typicalRows: number): number {
  return Math.sqrt(Math.min(rows / typicalRows, 1));
}

/** The mean of one value for each past group, in which small groups count less. */
export function overGroups(values: readonly number[], sizes: readonly number[]): number {
  const typicalRows = median(sizes);
  const weights = sizes.map((rows) => groupWeight(rows, typicalRows));
  return dot(values, weights) / sum(weights);
}

/** Each blend's summed absolute miss of the trials: class after class, one entry per blend. */
function lossesOf(trials: readonly Trial[], typicalRows: number): Float64Array {
  const { blends } = blendGrid();
  const losses = new Float64Array(trials[0].truth.length * blends.length);
  for (const { rows, truth, opinions } of trials) {
    const weight = groupWeight(rows, typicalRows);
    for (let k = 0, at = 0; k < truth.length; k++) {
      const [target, shares] = [angle(truth[k]), opinions.map((opinion) => opinion[k])];
      for (const blend of blends) {
        let share = 0;
        for (let m = 0; m < SIZE; m++) share += blend[m] * shares[m];
        losses[at++] += weight * Math.abs(angle(share) - target);
      }
    }
  }
  return losses;
}

function moments(logPosterior: Float64Array): Weights {
  const { blends } = blendGrid();
  const highest = logPosterior.reduce((a, b) => Math.max(a, b));
  const chances = normalize(logPosterior.map((value) => Math.exp(value - highest)));
  const [mean, products] = [new Float64Array(SIZE), new Float64Array(SIZE * SIZE)];
  for (let b = 0; b < blends.length; b++) {
    for (let m = 0; m < SIZE; m++) {
      const part = chances[b] * blends[b][m];
      mean[m] += part;
      for (let l = 0; l < SIZE; l++) products[m * SIZE + l] += part * blends[b][l];
    }
  }
  const covariance = products.map((entry, at) =>
    entry - mean[Math.floor(at / SIZE)] * mean[at % SIZE]
  );
  return { mean, covariance };
}

/**
 * With Laplace misses of unknown scale, a blend's marginal likelihood is its loss to the power of
 * minus the number of groups, so few groups give a cautious blend. A class takes most of its
 * evidence from its own misses, so that a rare one is not outvoted, and the rest from all classes'.
 */
function posteriorWeights(losses: Float64Array, groups: number): Weights[] {
  const { logPrior } = blendGrid();
  const count = logPrior.length;
  const pooled = new Float64Array(count).fill(LEAST_LOSS);
  for (let at = 0; at < losses.length; at++) pooled[at % count] += losses[at];
  return Array.from(
    { length: losses.length / count },
    (_, k) =>
      moments(
        pooled.map((loss, b) =>
          logPrior[b] -
          groups *
            (OWN_PART * Math.log(losses[k * count + b] + LEAST_LOSS) +
              (1 - OWN_PART) * Math.log(loss))
        ),
      ),
  );
}

/** Each class's weights as learnt from all folds of trials, and from all but each fold. */
export function learnWeights(
  folds: readonly (readonly Trial[])[],
): { weights: Weights[]; without: Weights[][] } {
  const sizes = folds.flat().map(({ rows }) => rows);
  const typicalRows = median(sizes);
  const losses = folds.map((trials) => lossesOf(trials, typicalRows));
  const learn = (skipped: number) => {
    const total = new Float64Array(losses[0].length);
    for (const own of losses.filter((_, fold) => fold !== skipped)) {
      for (let at = 0; at < total.length; at++) total[at] += own[at];
    }
    return posteriorWeights(total, sizes.length - (folds[skipped]?.length ?? 0));
  };
  return { weights: learn(-1), without: folds.map((_, fold) => learn(fold)) };
}

/** The weights with a part of them moved to one member. */
export function leaning(weights: readonly Weights[], member: number, part: number): Weights[] {
  return weights.map(({ mean, covariance }) => ({
    mean: mean.map((weight, m) => (1 - part) * weight + (m === member ? part : 0)),
    covariance,
  }));
}

/** The members' shares under each class's weights, rescaled to sum to 1. */
export function blend(weights: readonly Weights[], opinions: Opinions): Blended {
  const mixed = weights.map(({ mean }, k) => sum(mean.map((part, m) => part * opinions[m][k])));
  const prevalence = normalize(sum(mixed) > 0 ? mixed : opinions[0]);
  const gaps = prevalence.map((share, k) => opinions.map((own) => angle(own[k]) - angle(share)));
  return {
    prevalence,
    disagreement: weights.map(({ mean }, k) => sum(mean.map((part, m) => part * gaps[k][m] ** 2))),
    weightVariance: weights.map(({ covariance }, k) => {
      const terms = covariance.map((entry, at) =>
        entry * gaps[k][Math.floor(at / SIZE)] * gaps[k][at % SIZE]
      );
      return Math.max(sum(terms), 0);
    }),
  };
}
