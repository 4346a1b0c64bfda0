/** Thresholds per column, evenly spaced in the square root of the score. */
const LEVELS = 64;

/**
 * Keeps, for each column and threshold, how much weight above the threshold thinning has lost so
 * far, so that later choices can win it back. One-vs-rest methods read just these totals, and with
 * many classes no order of the rows keeps them all.
 */
export class Balance {
  readonly #width: number;
  readonly #lost: Float64Array;

  constructor(width: number) {
    this.#width = width;
    this.#lost = new Float64Array(width * LEVELS);
  }

  /** Above 0 if moving weight from the row at `from` to the row at `to` would mend the totals. */
  pull(values: Float64Array, from: number, to: number): number {
    const lost = this.#lost;
    let pull = 0;
    for (let k = 0; k < this.#width; k++) {
      const start = edge(values[from + k], k);
      const end = edge(values[to + k], k);
      for (let at = start; at < end; at++) pull += lost[at];
      for (let at = end; at < start; at++) pull -= lost[at];
    }
    return pull;
  }

  /** Records that weight has moved between two rows. */
  move(values: Float64Array, from: number, to: number, weight: number): void {
    const lost = this.#lost;
    for (let k = 0; k < this.#width; k++) {
      const start = edge(values[from + k], k);
      const end = edge(values[to + k], k);
      for (let at = start; at < end; at++) lost[at] -= weight;
      for (let at = end; at < start; at++) lost[at] += weight;
    }
  }
}

function edge(score: number, column: number): number {
  return column * LEVELS + ((Math.sqrt(score) * LEVELS) | 0);
}
