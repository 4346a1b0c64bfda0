import type { NoDetails, Solution } from "../../core/method.ts";
import type { Sample } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import { gramOf, type MeanKernels } from "../../primitives/kde/mean_embeddings.ts";
import { minimizeQuadratic } from "../../primitives/solvers/quadratic_program.ts";

/**
 * The mixture with the least maximum mean discrepancy from the test sample: αᵀBα − 2αᵀa, where B
 * and a are mean kernels. The kernel is `sign` times what `meansTo` averages, so −1 takes a distance.
 */
export function matchKernelMeans(
  byClass: readonly Sample[],
  meansTo: MeanKernels,
  sign: 1 | -1,
): (test: Sample) => Solution<NoDetails> {
  const size = byClass.length;
  const raw = gramOf(meansTo, byClass);
  // Measured from the equal mixture of the classes, a distance's matrix is semi-definite too.
  const toCentre = byClass.map((_, k) => sum(raw.subarray(k * size, (k + 1) * size)) / size);
  const centre = sum(toCentre) / size;
  const gram = raw.map((value, at) =>
    sign * (value - toCentre[at % size] - toCentre[Math.floor(at / size)] + centre)
  );
  if (!gram.some((value) => value > 1e-12 * centre)) return () => ({ prevalence: undefined });
  return (test) => {
    const toTest = meansTo(test);
    if (sign === 1 && Math.max(...toTest) < 1e-12 * centre) {
      return {
        prevalence: undefined,
        warnings: ["No kernel reaches the test rows. A larger bandwidth would."],
      };
    }
    return {
      prevalence: minimizeQuadratic(gram, toTest.map((value, k) => sign * (value - toCentre[k]))),
    };
  };
}
