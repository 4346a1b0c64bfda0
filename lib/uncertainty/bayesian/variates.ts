import type { Random } from "../../core/random.ts";

/** Up to this mean, a binomial is drawn by walking up its distribution function. */
const SMALL_MEAN = 30;

/**
 * The draws that samplers make by the million. Those of core/random.ts fix the answers of seeded
 * methods, and take a cosine and three logarithms for a gamma draw that here takes half of one.
 */
export class Variates {
  #spare = NaN;

  constructor(readonly uniform: Random) {}

  /** A standard normal draw, by Marsaglia's polar method, which makes two at a time. */
  normal(): number {
    const spare = this.#spare;
    this.#spare = NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1, y = 2 * this.uniform() - 1;
      const squared = x * x + y * y;
      if (squared >= 1 || squared === 0) continue;
      const scale = Math.sqrt(-2 * Math.log(squared) / squared);
      this.#spare = y * scale;
      return x * scale;
    }
  }

  /** A gamma draw of unit scale, never 0: Marsaglia and Tsang (2000), with their squeeze. */
  gamma(shape: number): number {
    if (shape === 1) return 1e-200 - Math.log(1 - this.uniform());
    if (shape < 1) return 1e-200 + this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const mode = shape - 1 / 3;
    const spread = 1 / Math.sqrt(9 * mode);
    for (;;) {
      const normal = this.normal();
      const root = 1 + spread * normal;
      if (root <= 0) continue;
      const cube = root * root * root, squared = normal * normal, chance = this.uniform();
      if (
        chance < 1 - 0.0331 * squared * squared ||
        Math.log(chance) < squared / 2 + mode * (1 - cube + Math.log(cube))
      ) return mode * cube;
    }
  }

  /** The successes in a whole number of trials, in time that barely grows with that number. */
  binomial(trials: number, chance: number): number {
    if (chance > 0.5) return trials - this.binomial(trials, 1 - chance);
    if (trials === 0 || !(chance > 0)) return 0;
    if (trials * chance > SMALL_MEAN) {
      // Of `trials` uniform numbers, the one of this rank has a beta distribution and lies near `chance`.
      const rank = Math.floor(trials * chance);
      const below = this.gamma(rank);
      const pivot = below / (below + this.gamma(trials + 1 - rank));
      return pivot > chance
        ? this.binomial(rank - 1, chance / pivot)
        : rank + this.binomial(trials - rank, (chance - pivot) / (1 - pivot));
    }
    let rest = this.uniform();
    if (rest < 1 - trials * chance) return 0;
    const odds = chance / (1 - chance);
    let count = 0;
    for (let mass = Math.exp(trials * Math.log1p(-chance)); rest > mass && mass > 1e-20; count++) {
      rest -= mass;
      mass *= odds * (trials - count) / (count + 1);
    }
    return Math.min(count, trials);
  }
}
