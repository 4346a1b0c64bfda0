import { distanceName, type Measure } from "../../primitives/distances.ts";
import { allAlike } from "../../primitives/solvers/least_squares.ts";
import { matcher } from "../../primitives/solvers/nearest_mixture.ts";
import { leastSquaresMixture } from "../counting/adjustment.ts";
import type { MixtureSolver } from "./recipe.ts";

/** The mixture of vectors that is nearest under any distance. */
export function nearestMixture(distance: Measure): MixtureSolver<Float64Array> {
  if (distanceName(distance) === "squaredEuclidean") return leastSquaresMixture;
  return (classes) =>
    allAlike(classes) ? () => ({ prevalence: undefined }) : matcher(classes, distance);
}
