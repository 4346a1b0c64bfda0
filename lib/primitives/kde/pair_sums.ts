import type { Sample } from "../../core/sample.ts";
import { kernelsFor } from "../simd/blocks.ts";
import { plainPairSums } from "./pair_sums_plain.ts";
import { simdPairSums } from "./pair_sums_simd.ts";
import type { Profile, Summer } from "./profile.ts";

/** The error, relative to a query's largest sum, that moves no prevalence by 1e-4. */
export const FOR_PREVALENCE = 1e-4;

/** An error near that of double precision. */
export const NEARLY_EXACT = 1e-12;

/** Prepares to average a profile between queries and each group's rows, by the fastest means. */
export function pairSums(
  groups: readonly Sample[],
  profile: Profile,
  tolerance: number,
  faintest?: number,
): Summer {
  const kernels = kernelsFor(groups);
  return kernels
    ? simdPairSums(kernels, groups, profile, tolerance, faintest)
    : plainPairSums(groups, profile);
}
