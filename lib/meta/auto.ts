import { defineQuantifier, type Quantifier } from "../core/quantifier.ts";
import { columnMeans } from "../core/sample.ts";
import { leastSquares } from "../primitives/least_squares.ts";

/** The method to use when you don't want to choose. */
export const auto: Quantifier<Record<never, never>> = defineQuantifier(
  "auto",
  {},
  ({ byClass }) => {
    const { solve } = leastSquares(byClass.map(columnMeans));
    return (test) => ({ prevalence: solve(columnMeans(test)).prevalence });
  },
);
