import { MAX_VALUES } from "../core/limits.ts";
import {
  between,
  checked,
  oneOf,
  resolveOptions,
  type Rule,
  wholeNumber,
} from "../core/options.ts";
import { createRandom, type Seed, seedRule } from "../core/random.ts";

/** The options of {@linkcode moss}. */
export interface MossOptions {
  /** Whether U is drawn at random, or is each class's evenly spaced quantiles. */
  draws: "random" | "quantiles";
  /** Fixes the random draws. Default: 0. */
  seed: Seed;
}

/** Synthetic scores with their labels. */
export interface MossSample {
  /** The probability of class 1. */
  scores: number[];
  /** 1 for the positive rows, which come first, and 0 for the rest. */
  labels: number[];
}

/** The rule of a merging factor. */
export const mergingFactorRule: Rule<number> = between(0.5, 0, 1);

const rules = { draws: oneOf("random", "quantiles"), seed: seedRule };

/**
 * MoSS, a model of a classifier's scores (Maletzke, dos Reis, Hassan and Batista 2021): ⌊αn⌋
 * positive scores Uᵐ and the rest 1 − Uᵐ, with U uniform. The merging factor m runs from 0, where
 * the classes are fully apart, to 1, where they are alike. Draws are random by default.
 *
 * @example
 * ```ts
 * import { hdy, moss } from "@prevalence/quantify";
 *
 * const training = moss(1000, 0.5, 0.3, { seed: 1 });
 * const test = moss(200, 0.8, 0.3, { seed: 2 });
 * hdy(training.scores, training.labels, test.scores).prevalence; // about [0.2, 0.8]
 * ```
 */
export function moss(
  n: number,
  alpha: number,
  m: number,
  options?: Partial<MossOptions>,
): MossSample {
  checked("moss", "n", wholeNumber(1, 1, MAX_VALUES / 16), n);
  checked("moss", "alpha", between(0, 0, 1), alpha);
  checked("moss", "m", mergingFactorRule, m);
  const { draws, seed } = resolveOptions<MossOptions>("moss", rules, options);
  const random = createRandom(seed, "moss");
  // 0.29 × 100 falls just short of 29.
  const positives = Math.floor(alpha * n * (1 + 4 * Number.EPSILON));
  const sample: MossSample = { scores: [], labels: [] };
  for (const [label, count] of [[1, positives], [0, n - positives]]) {
    for (let i = 0; i < count; i++) {
      const power = (draws === "random" ? random() : (i + 0.5) / count) ** m;
      sample.scores.push(label === 1 ? power : 1 - power);
      sample.labels.push(label);
    }
  }
  return sample;
}
