import { createRandom, type Seed, shuffle } from "../../../core/random.ts";
import { countBelow } from "../../../core/statistics.ts";
import { allocate, inclusionProbabilities } from "./allocation.ts";
import type { Candidates, Columns } from "./candidates.ts";
import { pivotalSample } from "./pivotal_sampling.ts";

/** Rows to label, as places among the candidates. */
export interface Draw {
  /** In random order, so that those who stop early still have a random sample. */
  readonly chosen: number[];
  /** Each candidate's chance of being kept, times its chance of being chosen from those kept. */
  readonly probabilities: Float64Array;
}

/**
 * One group's candidates by predicted class and band of doubt, so that the draw stratifies on both.
 * Within a band the rows keep their order, which often means something too, such as time.
 */
function inStrata(members: number[], { predicted, doubt }: Columns, labels: number): number[] {
  const bands = Math.max(1, Math.round(Math.sqrt(labels)));
  const sorted = Float64Array.from(members, (at) => doubt[at]).sort();
  const edges = Float64Array.from(
    { length: bands - 1 },
    (_, i) => sorted[Math.floor((i + 1) * sorted.length / bands)],
  );
  const strata: number[][] = [];
  for (const at of members) {
    const band = countBelow(edges, doubt[at]);
    // Every other class runs backwards, so that neighbours are alike where two classes meet.
    (strata[predicted[at] * bands + (predicted[at] % 2 ? bands - 1 - band : band)] ??= []).push(at);
  }
  return strata.flat();
}

/** Draws exactly `size` of the candidates, or all if there are fewer. */
export function drawPlan(candidates: Candidates<unknown>, size: number, seed: Seed): Draw {
  const { totals, columns, count } = candidates;
  const members = totals.map((): number[] => []);
  for (let at = 0; at < count; at++) members[columns.group[at]].push(at);
  const rows = totals.map(({ rows }) => rows);
  const labels = allocate(Math.min(size, count), rows, members.map(({ length }) => length));

  const order = new Int32Array(count);
  const [inOrder, probabilities] = [new Float64Array(count), new Float64Array(count)];
  let place = 0;
  members.forEach((own, g) => {
    const sorted = inStrata(own, columns, labels[g]);
    const doubts = Float64Array.from(sorted, (at) => columns.doubt[at]);
    inclusionProbabilities(labels[g], doubts).forEach((probability, i) => {
      order[place] = sorted[i];
      inOrder[place++] = probability;
      probabilities[sorted[i]] = probability * (own.length / rows[g]);
    });
  });
  const random = createRandom(seed, "plan");
  const chosen = pivotalSample(inOrder, random).map((place) => order[place]);
  return { chosen: shuffle(chosen, random), probabilities };
}
