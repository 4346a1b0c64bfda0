import { listOf, resolveOptions } from "../../core/options.ts";
import { mergingFactorRule } from "../../primitives/moss.ts";
import { draw, type MossDraw, type Plan } from "./sampling_plan.ts";
import {
  defineProtocol,
  type LabelledSample,
  pointsRule,
  type Protocol,
  sampleCount,
  type SamplingOptions,
  samplingRules,
} from "./define_protocol.ts";

/** The options of {@linkcode mossProtocol}. */
export interface MossProtocolOptions extends SamplingOptions {
  /** How much the classes' scores overlap, each from 0 to 1. Default: 0.1, 0.3, 0.5, 0.7, 0.9. */
  mergingFactors?: readonly number[];
  /** How many evenly spaced positive shares from 0 to 1. Default: 21. */
  points?: number;
}

const rules = {
  mergingFactors: listOf([0.1, 0.3, 0.5, 0.7, 0.9], mergingFactorRule),
  points: pointsRule,
  ...samplingRules(10),
};

/**
 * Synthetic two-class samples whose scores drift: MoSS scores at each merging factor and each
 * prevalence of a grid. `evaluate` reads them as the probability of the positive class.
 *
 * @example
 * ```ts
 * import { dys, evaluate, moss, mossProtocol, quadapt } from "@prevalence/quantify";
 *
 * const drifted = mossProtocol({ mergingFactors: [0.7], points: 5, repeats: 2 });
 * const report = await evaluate([dys, quadapt], moss(2000, 0.5, 0.2), drifted);
 * report.summary[0].method; // "quadapt"
 * ```
 */
export function mossProtocol(
  options?: MossProtocolOptions,
): Protocol<LabelledSample & { scores: number[]; mergingFactor: number }> {
  const { mergingFactors, points, ...sampling } = resolveOptions<Required<MossProtocolOptions>>(
    "mossProtocol",
    rules,
    options,
  );
  const remedy = "Lower points or repeats, or list fewer mergingFactors.";
  const length = sampleCount(BigInt(points * mergingFactors.length), sampling.repeats, remedy);
  const design = { kind: "moss", units: points - 1, mergingFactors } as const;
  const plan: Plan = { design, ...sampling, codes: new Int32Array(), pools: [], classCount: 2 };
  return defineProtocol(
    { name: "moss", classes: [0, 1], length },
    { plan, tables: {} },
    (index) => draw(plan, index) as MossDraw,
  );
}
