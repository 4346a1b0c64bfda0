import type { Steps } from "../../core/progress.ts";
import type { Random } from "../../core/random.ts";
import { clamp, normalize, sum } from "../../core/statistics.ts";
import { eachEnd, probeOf, probesAt, type Ranges } from "./inversion.ts";
import { randomMixture } from "./mixtures.ts";
import type { Replicate, Replicates } from "./replicates.ts";

// The response is measured on the very rows that the method was fitted on, in exact mixtures. These
// are the ways in which that can differ from its response to a new sample.

/** The arithmetic mean, or 0 of no values. */
export function meanOf(values: readonly number[]): number {
  return sum(values) / Math.max(values.length, 1);
}

function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(meanOf(values.map((value) => value * value)));
}

/** How far each replicate moves the response at a class's lower (0) or upper (1) bound. */
export type Shifts = (k: number, end: number) => number[];

/** The shifts of the first `count` replicates. With a `stage`, they are reported as progress. */
export function* responseShifts(
  { rows, original }: Replicates,
  ranges: Ranges,
  replicateAt: (index: number) => Replicate,
  count: number,
  stage?: string,
): Steps<Shifts> {
  const probes = probesAt(ranges);
  const usual = probes.map((shares) => original.respond(shares, rows.total));
  const responses: number[][][] = [];
  for (let index = 0; index < count; index++) {
    const { respond } = replicateAt(index);
    responses.push(probes.map((shares) => respond(shares, rows.total)));
    yield stage === undefined ? undefined : { stage, done: index + 1, total: count };
  }
  return (k, end) => responses.map((at) => at[probeOf(k, end)][k] - usual[probeOf(k, end)][k]);
}

/** The shifts' standard deviation, from their longer side, as 0 or 1 may cut off the other. */
export function noiseOf(shifts: readonly number[]): number {
  const oneSided = (side: number) => rootMeanSquare(shifts.map((x) => Math.max(side * x, 0)));
  return Math.SQRT2 * Math.max(oneSided(-1), oneSided(1));
}

const SIMULATIONS = 16;

/** What random samples of the test sample's size show, at the end of each range nearer to ½. */
export interface Simulation {
  /** How many labelled rows would pin each share down as well as the method does. */
  readonly effectiveRows: readonly number[];
  /** The small-sample bias, as far as it exceeds two standard errors; 0 at the other end. */
  readonly bias: Ranges;
}

/** Tries the method on random mixtures of the training rows. */
export function* simulate(
  { rows: { total }, original }: Replicates,
  ranges: Ranges,
  random: Random,
): Steps<Simulation> {
  const innerEnds = ranges.map(([low, high]) => Number(low + high < 1));
  const shares = normalize(ranges.map(([low, high]) => clamp(0.5, low, high) + Number.MIN_VALUE));
  const exact = original.respond(shares, total);
  const trials: number[][] = [];
  for (let trial = 0; trial < SIMULATIONS; trial++) {
    const { rows, truth } = randomMixture(original.byClass, shares, total, random);
    if (rows.rows > 0) trials.push(original.solve(rows, shares).map((x, k) => x - truth[k]));
    yield;
  }
  const classes = shares.map((share, k) => {
    const errors = trials.map((errors) => errors[k]);
    const mean = meanOf(errors);
    const deviation = rootMeanSquare(errors.map((error) => error - mean));
    const bias = mean - (exact[k] - share);
    const noise = 2 * deviation / Math.sqrt(errors.length || 1);
    // A share nearer to an end than the method can resolve would seem to be worth no rows at all.
    const room = clamp(Math.min(share, 1 - share), deviation, 0.5);
    return {
      rows: 1 / (1 / total + (deviation > 0 ? deviation ** 2 / (room * (1 - room)) : 0)),
      bias: bias - clamp(bias, -noise, noise),
    };
  });
  return {
    effectiveRows: classes.map(({ rows }) => rows),
    bias: eachEnd(classes, (k, end) => end === innerEnds[k] ? classes[k].bias : 0),
  };
}
