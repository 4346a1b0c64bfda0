import { QuantifyError, quote } from "../../core/errors.ts";
import { oneOf, type Rules } from "../../core/options.ts";
import { type Sample, withValues } from "../../core/sample.ts";
import { type Densities, fitDensities } from "../../primitives/kde/densities.ts";
import { type KdeOptions, kdeRules } from "../../primitives/kde/options.ts";

/** The options of `kdeyML`. */
export interface KdeyMLOptions extends KdeOptions {
  /**
   * Where the kernels sit: on the scores (`"euclidean"`, the default) or on their centred log-ratios
   * (`"aitchison"`), which suit a bandwidth near 0.5 and a shrinkage near 0.1.
   */
  geometry: "euclidean" | "aitchison";
  /**
   * How far scores are moved towards equal ones before their logarithms are taken, which reins in
   * those near 0. It changes nothing in the Euclidean geometry. Default: 0.
   */
  shrinkage: number;
}

/** The rules of {@linkcode KdeyMLOptions}. */
export const geometryRules: Rules<KdeyMLOptions> = {
  ...kdeRules,
  geometry: oneOf("euclidean", "aitchison"),
  shrinkage: {
    default: 0,
    expected: "a number of at least 0 and below 1",
    accepts: (value) => typeof value === "number" && value >= 0 && value < 1,
  },
};

/** Keeps the logarithm of a score of 0 finite. */
const FLOOR = 1e-12;

function aitchisonDensities(
  byClass: readonly Sample[],
  { kernel, bandwidth, shrinkage }: KdeyMLOptions,
): (queries: Sample) => Densities {
  if (typeof bandwidth !== "number") {
    throw new QuantifyError(
      `Cannot use bandwidth: ${
        quote(bandwidth)
      } in the Aitchison geometry: give a number, such as 0.5`,
    );
  }
  const { width } = byClass[0];
  const gain = (1 - shrinkage) / (shrinkage / width + FLOOR);
  // In this unit and about this centre, two log-ratios are again a score and its complement, which
  // is what the fast sums for two classes take.
  const unit = Math.log1p(gain);
  const logRatios = (sample: Sample) => {
    const values = sample.values.map((score) => Math.log1p(gain * score) / unit);
    for (let start = 0; start < values.length; start += width) {
      let total = 0;
      for (let k = 0; k < width; k++) total += values[start + k];
      for (let k = 0; k < width; k++) values[start + k] += (1 - total) / width;
    }
    return withValues(sample, values, width);
  };
  const densitiesAt = fitDensities(byClass.map(logRatios), {
    kernel,
    bandwidth: (1 - shrinkage) * bandwidth / unit,
  });
  const logVolume = width * Math.log(unit);
  return (queries) => {
    const { values, logScales, logPeak } = densitiesAt(logRatios(queries));
    return {
      values,
      logScales: logScales.map((logScale) => logScale - logVolume),
      logPeak: logPeak - logVolume,
    };
  };
}

/** Fits one KDE per class, in the geometry that the options name. */
export function fitClassDensities(
  byClass: readonly Sample[],
  options: KdeyMLOptions,
): (queries: Sample) => Densities {
  return (options.geometry === "aitchison" ? aitchisonDensities : fitDensities)(byClass, options);
}
