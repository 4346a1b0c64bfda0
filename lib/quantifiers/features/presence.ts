import { column, concatenate, type Sample, tally } from "../../core/sample.ts";

/** A column of no negative value marks presence if at least this share of it is 0. */
const SPARSE = 0.1;

/** The value above which a feature counts as 1, unless it is constant. */
function cutOf(feature: Sample): number | undefined {
  const { values, weights, rows, total } = tally(feature);
  if (rows === 1) return undefined;
  if (values[0] === 0 && weights[0] >= SPARSE * total) return 0;
  let at = 0;
  for (let below = weights[0]; at < rows - 2 && below < total / 2;) below += weights[++at];
  return values[at];
}

/**
 * Learns to read features as 0 or 1, a list for each feature that varies. Counts of words and their
 * TF-IDF become presence, and other numbers are cut at their median.
 */
export function fitPresence(byClass: readonly Sample[]): (sample: Sample) => Uint8Array[] {
  const all = concatenate(byClass);
  const cuts = Array.from({ length: all.width }, (_, j) => cutOf(column(all, j)));
  return ({ values, rows, width }) =>
    cuts.flatMap((cut, j) => {
      if (cut === undefined) return [];
      const bits = new Uint8Array(rows);
      for (let row = 0; row < rows; row++) bits[row] = Number(values[row * width + j] > cut);
      return [bits];
    });
}
