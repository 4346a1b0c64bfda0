import type { NoDetails } from "../../core/method.ts";
import { defineQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { dot, normalize } from "../../core/statistics.ts";
import { scoreKernelSums } from "../../primitives/kde/densities.ts";
import { gramOf, meansOf } from "../../primitives/kde/mean_embeddings.ts";
import { bandwidthOf, type KdeOptions, kdeRules } from "../../primitives/kde/options.ts";
import { concatenate } from "../../core/sample.ts";
import { minimizeQuadratic } from "../../primitives/solvers/quadratic_program.ts";

/** The options of `kdeyCS`. A bandwidth rule is applied to the training rows as a whole. */
export type KdeyCSOptions = Pick<KdeOptions, "bandwidth">;

const UNREACHED =
  "The test rows have no density under any class. A larger bandwidth would reach them.";

/**
 * KDEy-CS (Moreo, González and del Coz 2023): the mixture of the classes' Gaussian kernel density
 * estimates with the least Cauchy-Schwarz divergence from the test sample's. It has a closed form;
 * `distance` leaves out the term that depends on the test sample alone.
 *
 * @example
 * ```ts
 * import { kdeyCS } from "@prevalence/quantify";
 *
 * const labels = ["ham", "ham", "ham", "spam", "spam", "spam"];
 * kdeyCS([0.1, 0.2, 0.6, 0.4, 0.8, 0.9], labels, [0.2, 0.4, 0.8, 0.9]).byClass;
 * ```
 */
export const kdeyCS: Quantifier<KdeyCSOptions, NoDetails> = defineQuantifier("kdeyCS", {
  bandwidth: kdeRules.bandwidth,
}, ({ byClass }, options) => {
  const size = byClass.length;
  // The integral of a product of two kernels is one kernel of twice the variance.
  const bandwidth = Math.SQRT2 * bandwidthOf(concatenate(byClass), options.bandwidth);
  const meansTo = meansOf(scoreKernelSums(byClass, "gaussian", bandwidth));
  const gram = gramOf(meansTo, byClass);
  return (test) => {
    const overlaps = meansTo(test);
    const largest = Math.max(...overlaps);
    if (largest < 1e-300) return { prevalence: undefined, warnings: [UNREACHED] };
    // The divergence ignores the scale of α, so fix αᵀa: in βₖ = αₖ·aₖ it is a quadratic on the simplex.
    const scales = overlaps.map((overlap) => Math.min(largest / overlap, 1e50));
    const scaled = gram.map((value, at) =>
      value * scales[at % size] * scales[Math.floor(at / size)]
    );
    const prevalence = normalize(
      minimizeQuadratic(scaled, new Float64Array(size)).map((share, k) => share * scales[k]),
    );
    const energy = dot(
      prevalence,
      prevalence.map((_, k) => dot(gram.subarray(k * size, (k + 1) * size), prevalence)),
    );
    return { prevalence, distance: Math.log(energy) / 2 - Math.log(dot(prevalence, overlaps)) };
  };
}, { summaryRows: 48_000 });
