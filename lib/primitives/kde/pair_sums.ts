import type { Sample } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import { BLOCK } from "./blocks.ts";
import { plainPairSums } from "./pair_sums_plain.ts";
import { hasSimd, simdPairSums } from "./pair_sums_simd.ts";
import type { Profile, Summer } from "./profile.ts";

/** The error, relative to a query's largest sum, that moves no prevalence by 1e-4. */
export const FOR_PREVALENCE = 1e-4;

/** An error near that of double precision. */
export const NEARLY_EXACT = 1e-12;

/** What fits, with its scratch space, in the 2 GiB that a signed 32-bit address reaches. */
const MAX_SIMD_VALUES = 2 ** 27;

/** Prepares to average a profile between queries and each group's rows, by the fastest means. */
export function pairSums(groups: readonly Sample[], profile: Profile, tolerance: number): Summer {
  const values = sum(groups.map(({ rows, width }) => (rows + 4 * BLOCK) * (width + 2)));
  return values < MAX_SIMD_VALUES && hasSimd()
    ? simdPairSums(groups, profile, tolerance)
    : plainPairSums(groups, profile);
}
