import type { Sample } from "../../core/sample.ts";
import { type Kernel, kernelProfile, logPeak } from "./kernels.ts";
import { FINEST_LINE_BANDWIDTH, lineSums } from "./grid_convolution.ts";
import { bandwidthOf, type KdeOptions } from "./options.ts";
import { FOR_PREVALENCE, pairSums } from "./pair_sums.ts";
import type { Summer, Sums } from "./profile.ts";

/** In an integral, kernels this faint beside the nearest row's may be left out. */
export const FOR_INTEGRALS = 1e-5;

/** The mean kernel, of peak 1, between each query and each group of score rows. */
export function scoreKernelSums(
  groups: readonly Sample[],
  kernel: Kernel,
  bandwidth: number,
  { exactTails = true, faintest }: { exactTails?: boolean; faintest?: number } = {},
): Summer {
  return groups[0].width === 2 && kernel === "gaussian" && bandwidth >= FINEST_LINE_BANDWIDTH
    ? lineSums(groups, bandwidth, FOR_PREVALENCE, exactTails)
    : pairSums(groups, kernelProfile(kernel, bandwidth), FOR_PREVALENCE, faintest);
}

/** Each group's density at each query, on the scale of {@linkcode Sums}. */
export interface Densities extends Sums {
  /** The logarithm of the tallest kernel's height. */
  readonly logPeak: number;
}

/** Sets single groups' densities side by side, on one scale per query. */
function sideBySide(parts: Densities[]): Densities {
  const rows = parts[0].logScales.length;
  const values = new Float64Array(rows * parts.length);
  const logScales = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const logs = parts.map((part) => Math.log(part.values[row]) + part.logScales[row]);
    const largest = Math.max(...logs);
    if (largest === -Infinity) continue;
    logScales[row] = largest;
    logs.forEach((log, k) => values[row * parts.length + k] = Math.exp(log - largest));
  }
  return { values, logScales, logPeak: Math.max(...parts.map((part) => part.logPeak)) };
}

/**
 * Fits one KDE per group of score rows. A density is right to 1e-4 of the query's largest. Without
 * `exactTails` it only suits an integral: faint kernels are left out, and one below 1e-13 of the
 * kernel's peak may be given as 0.
 */
export function fitDensities(
  groups: readonly Sample[],
  { kernel, bandwidth }: KdeOptions,
  exactTails = true,
): (queries: Sample) => Densities {
  if (typeof bandwidth !== "number" && groups.length > 1) {
    const parts = groups.map((group) => fitDensities([group], { kernel, bandwidth }, exactTails));
    return (queries) => sideBySide(parts.map((part) => part(queries)));
  }
  const width = bandwidthOf(groups[0], bandwidth);
  const faintest = exactTails ? undefined : FOR_INTEGRALS;
  const sums = scoreKernelSums(groups, kernel, width, { exactTails, faintest });
  const peak = logPeak(kernel, width, groups[0].width);
  return (queries) => {
    const { values, logScales } = sums(queries);
    for (let row = 0; row < logScales.length; row++) logScales[row] += peak;
    return { values, logScales, logPeak: peak };
  };
}
