import { columnMeans, type Sample, withValues } from "../../core/sample.ts";
import { median } from "../../core/statistics.ts";
import type { InputKind } from "../../core/training.ts";
import { divergences } from "../divergences.ts";
import { kernelsFor } from "../simd/blocks.ts";
import { latticeMeans, latticeStep } from "./lattice_distances.ts";
import { manhattanMeans } from "./manhattan_distances.ts";
import { type MeanKernels, meansOf } from "./mean_embeddings.ts";
import { pairSums } from "./pair_sums.ts";

/** An energy distance is a difference of such means, so they need a digit more than a density. */
const TOLERANCE = 1e-5;

/** Classes whose mean scores are nearer than this may differ in digits that the lattice drops. */
const LEAST_FOR_LATTICE = 0.1;

function suitLattice(groups: readonly Sample[]): boolean {
  const means = groups.map(columnMeans);
  return means.every((own, k) =>
    means.slice(0, k).every((other) =>
      divergences.squaredEuclidean.value(own, other) >= LEAST_FOR_LATTICE ** 2
    )
  );
}

/** The median distance between some rows of two groups. */
function typicalDistance(first: Sample, second: Sample): number {
  const { width } = first;
  return median(
    Array.from({ length: Math.min(first.rows, second.rows, 101) }, (_, row) =>
      Math.hypot(
        ...first.values.slice(row * width, (row + 1) * width).map((value, j) =>
          value - second.values[row * width + j]
        ),
      )),
  );
}

function euclideanMeans(groups: readonly Sample[], scale: number): MeanKernels {
  const distance = {
    separation: "euclidean",
    scale,
    limit: Infinity,
    coefficients: [0, 1],
  } as const;
  return meansOf(pairSums(groups, { kind: "polynomial", ...distance }, TOLERANCE));
}

/** What {@linkcode latticeMeans} gives, in double precision: its oracle, and its fallback. */
export function plainLatticeMeans(groups: readonly Sample[]): MeanKernels {
  const rounded = (sample: Sample) =>
    withValues(sample, sample.values.map(latticeStep), sample.width);
  const meansTo = euclideanMeans(groups.map(rounded), 1);
  return (sample) => meansTo(rounded(sample));
}

/** Prepares to give a sample's mean distance from each group's rows, in a unit of its own. */
export function meanDistances(
  groups: readonly Sample[],
  metric: "manhattan" | "euclidean",
  input: InputKind,
): MeanKernels {
  const { width } = groups[0];
  // Two-class scores lie on a line, where either metric is a multiple of one score's difference.
  if (width === 1 || input === "scores" && width === 2) return manhattanMeans(groups, 1);
  if (metric === "manhattan") return manhattanMeans(groups, width);
  if (input === "features" || !suitLattice(groups)) {
    return euclideanMeans(groups, 1 / Math.max(typicalDistance(groups[0], groups[1]), 1e-100));
  }
  const kernels = kernelsFor(groups);
  return kernels ? latticeMeans(kernels, groups) : plainLatticeMeans(groups);
}
