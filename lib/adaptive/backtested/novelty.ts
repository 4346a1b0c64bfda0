// Whether a sample's scores lie where no past group's did, so that the backtest says little of it.
import { median, sum } from "../../core/statistics.ts";
import { angle, overGroups, type Trial } from "./blend.ts";
import { AUTO, type Opinions, PCC } from "./members.ts";

/** The prior odds of a novel group, whose scores stray this many times as far as the others'. */
const [PRIOR_ODDS, WIDER] = [0.05, 10];

/** Natural groups have heavier tails than the normal, however many there are. */
const MOST_DEGREES = 10;

/** The ratio of the wider Student density to the usual one, `square` squared deviations out. */
function likelihoodRatio(square: number, degrees: number): number {
  const base = (degrees + square) / (degrees + square / WIDER ** 2);
  return base ** ((degrees + 1) / 2) / WIDER;
}

/**
 * Fits the posterior chance that a sample is novel, going by how far `auto`'s and `pcc`'s shares of
 * it lie from their shares of the past groups. Where those were steady, the blend learns to ignore
 * the scores, and without this it would hide an outbreak.
 */
export function fitNovelty(past: readonly Trial[]): (opinions: Opinions, rows: number) => number {
  const sizes = past.map(({ rows }) => rows);
  const typicalRows = median(sizes);
  const degrees = Math.min(past.length - 1, MOST_DEGREES);
  const spreads = [AUTO, PCC].flatMap((member) =>
    past[0].truth.map((_, k) => {
      const angles = past.map(({ opinions }) => angle(opinions[member][k]));
      const centre = overGroups(angles, sizes);
      const meanSquare = overGroups(angles.map((own) => (own - centre) ** 2), sizes);
      return { member, k, centre, variance: meanSquare * (past.length + 1) / (past.length - 1) };
    })
  );
  return (opinions, rows) => {
    const ratios = spreads.map(({ member, k, centre, variance }) => {
      // A small sample strays further by chance, and any sample by its share's binomial noise.
      const expected = Math.max(variance * Math.max(typicalRows / rows, 1), 1 / (4 * rows));
      return likelihoodRatio((angle(opinions[member][k]) - centre) ** 2 / expected, degrees);
    });
    const odds = PRIOR_ODDS * sum(ratios) / ratios.length;
    return odds / (1 + odds);
  };
}
