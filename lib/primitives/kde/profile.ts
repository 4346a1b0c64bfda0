import type { Sample } from "../../core/sample.ts";

/** What x is in a profile's formula: the distance between two rows, or its square. */
export type Separation = "squared" | "euclidean";

/** A radial kernel's profile: a function of the separation of two rows. */
export type Profile =
  /** exp(−scale·x) */
  | { readonly kind: "decay"; readonly separation: Separation; readonly scale: number }
  /** Σ coefficientᵢ·(scale·x)ⁱ where x is below `limit`, else 0 */
  | {
    readonly kind: "polynomial";
    readonly separation: Separation;
    readonly scale: number;
    readonly limit: number;
    readonly coefficients: readonly number[];
  };

/**
 * For each query and group, the weighted mean of a profile between the query and the group's rows.
 * It is `values[query * groups + group] * exp(logScales[query])`, which cannot underflow.
 */
export interface Sums {
  readonly values: Float64Array;
  readonly logScales: Float64Array;
}

/** Sums over some groups of rows, prepared for many queries. */
export type Summer = (queries: Sample) => Sums;

/** Σ coefficientᵢ·xⁱ */
export function polynomial(coefficients: readonly number[], x: number): number {
  let value = 0;
  for (let i = coefficients.length - 1; i >= 0; i--) value = value * x + coefficients[i];
  return value;
}
