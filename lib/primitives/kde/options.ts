import { between, either, oneOf, type Rule, type Rules } from "../../core/options.ts";
import type { Sample } from "../../core/sample.ts";
import type { Kernel } from "./kernels.ts";

/** The options of a kernel density estimate. */
export interface KdeOptions {
  /**
   * The kernel's width (default 0.1), or a rule that takes it from the number of rows and columns.
   * As in scikit-learn, the rules assume a spread of 1.
   */
  bandwidth: number | "scott" | "silverman";
  /** Default: `"gaussian"`. */
  kernel: Kernel;
}

/** The rule of a bandwidth given as a number. */
export const bandwidthRule: Rule<number> = between(0.1, 1e-12, 1e12);

/** The rules of {@linkcode KdeOptions}. */
export const kdeRules: Rules<KdeOptions> = {
  bandwidth: either(bandwidthRule, oneOf("scott", "silverman")),
  kernel: oneOf("gaussian", "tophat", "epanechnikov", "exponential", "linear", "cosine"),
};

/** The bandwidth for a sample. */
export function bandwidthOf({ total, width }: Sample, bandwidth: KdeOptions["bandwidth"]): number {
  if (typeof bandwidth === "number") return bandwidth;
  return (bandwidth === "scott" ? total : total * (width + 2) / 4) ** (-1 / (width + 4));
}
