import { defineQuantifier, fitPacked, type Quantifier } from "../core/quantifier.ts";
import { auto } from "./auto.ts";

/** How the test scores may differ from the training scores, besides in prevalence. */
export type DriftExplanation = "none" | "negatives" | "positives" | "both" | "moss";

/** What {@linkcode driftAware} found. */
export interface DriftAwareDetails {
  /** The explanation with the most weight. */
  explanation: DriftExplanation;
  /** Each explanation that was weighed, with its weight and the shares that it implies. */
  explanations: { name: DriftExplanation; weight: number; prevalence: number[] }[];
}

/** A quantifier for scores that may have drifted. */
export const driftAware: Quantifier<Record<never, never>, DriftAwareDetails> = defineQuantifier<
  Record<never, never>,
  DriftAwareDetails
>("driftAware", {}, (training) => {
  const solve = fitPacked(auto, training);
  return (test) => {
    const { prevalence } = solve(test);
    const explanations = [{ name: "none" as const, weight: 1, prevalence }];
    return { prevalence, details: { explanation: "none", explanations } };
  };
});
