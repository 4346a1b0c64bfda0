import type { Random } from "../../core/random.ts";
import { clamp, countBelow, dot, normalize } from "../../core/statistics.ts";

/** The density ∝ x^(shape − 1)·exp(−rate·x) from `low` to `high`. The rate may have either sign. */
export interface TruncatedGamma {
  /** Approximate, as are `deviation` and `densityAtHigh`. */
  readonly mean: number;
  readonly deviation: number;
  readonly densityAtHigh: number;
  /** An exact draw, by rejection under a piecewise envelope. */
  draw(random: Random): number;
}

/** Where the log density is this far below its peak, a loose envelope wastes no draws. */
const NEGLIGIBLE = 30;

const [FEWEST_HALVINGS, MOST_HALVINGS] = [3, 50];

/** 1 − (from / to)^power, also for ends that are nearly equal. */
function span(from: number, to: number, power: number): number {
  return -Math.expm1(power * Math.log1p((from - to) / to));
}

/** The gamma distribution truncated to a range, where 0 ≤ `low` < `high`. */
export function truncatedGamma(
  shape: number,
  rate: number,
  low: number,
  high: number,
): TruncatedGamma {
  // A shape below 1 has a pole at 0. So the density is split into a power law, which can be
  // inverted, and a bounded, unimodal factor, which the envelope takes as constant on each piece.
  const power = Math.min(shape, 1);
  const peak = rate > 0 ? clamp((shape - power) / rate, low, high) : high;
  const logFactor = (x: number) =>
    (shape > 1 ? (shape - 1) * Math.log(x / peak) : 0) - rate * (x - peak);

  const pieces: { from: number; to: number; ceiling: number; reach: number }[] = [];
  (function cover(from: number, to: number, halvings: number) {
    const ceiling = logFactor(clamp(peak, from, to));
    const fall = ceiling - Math.min(logFactor(from), logFactor(to));
    const isTight = fall < 0.1 - 0.05 * ceiling || ceiling < -NEGLIGIBLE;
    const middle = (from + to) / 2;
    const canHalve = halvings < MOST_HALVINGS && from < middle && middle < to;
    if (!canHalve || isTight && halvings >= FEWEST_HALVINGS) {
      pieces.push({ from, to, ceiling, reach: span(from, to, power) });
    } else {
      cover(from, middle, halvings + 1);
      cover(middle, to, halvings + 1);
    }
  })(low, high, 0);

  const masses = pieces.map(({ to, reach }) => to ** power * reach / power);
  let envelope = 0;
  const cumulative = Float64Array.from(
    pieces,
    ({ ceiling }, at) => envelope += masses[at] * Math.exp(ceiling),
  );
  const centres = pieces.map(({ from, to, reach }) =>
    to * power / (power + 1) * span(from, to, power + 1) / reach
  );
  const weights = normalize(masses.map((mass, at) => mass * Math.exp(logFactor(centres[at]))));
  const mean = dot(weights, centres);
  return {
    mean,
    deviation: Math.sqrt(dot(weights, centres.map((centre) => (centre - mean) ** 2))),
    densityAtHigh: high ** (power - 1) * Math.exp(logFactor(high)) / envelope,
    draw(random) {
      for (;;) {
        const { to, ceiling, reach } = pieces[countBelow(cumulative, random() * envelope)];
        const part = random() * reach;
        const x = to * (power === 1 ? 1 - part : Math.exp(Math.log1p(-part) / power));
        if (random() < Math.exp(logFactor(x) - ceiling)) return Math.max(x, low);
      }
    },
  };
}
