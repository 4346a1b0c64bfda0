// A list of (label, score) pairs is one value. Its order may change from row to row, so it must
// never become columns by position.

/** Labels with their scores, in the order of the file. It may list the best few only. */
export class Ranking {
  constructor(
    readonly labels: readonly string[],
    readonly scores: readonly (number | string | null)[],
    /** The cell that it was parsed from, if that was text. */
    readonly text?: string,
  ) {}

  toString(): string {
    return this.text ?? JSON.stringify(this.labels.map((label, at) => [label, this.scores[at]]));
  }
}

/** Whether a value is a list or an object, whose parts become columns. */
export function isNested(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !(value instanceof Date) &&
    !(value instanceof Ranking);
}
