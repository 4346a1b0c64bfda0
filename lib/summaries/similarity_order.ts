import type { Sample } from "../core/sample.ts";

/** A row's number takes the low bits of its 64-bit sort key, and its place the other 43. */
const ROW_BITS = 21;

/** The most rows that can be put in order at once. */
const MAX_ORDERED_ROWS = 2 ** ROW_BITS;

const PLACES = 2 ** (64 - ROW_BITS);

/** From 0 to 1 as the score is, but with room near both ends, where classifiers crowd. */
function stretch(score: number): number {
  const [near, far] = [Math.sqrt(Math.abs(score)), Math.sqrt(Math.abs(1 - score))];
  return near / (near + far);
}

const CONFIDENCE_LEVELS = 4;

/** By likeliest class, roughly by confidence, by the next three classes, and by confidence again. */
function placeAmongClasses(values: Float64Array, start: number, width: number, ranked: Int32Array) {
  for (let k = 0; k < width; k++) {
    let rank = Math.min(k, ranked.length - 1);
    for (; rank > 0 && values[start + k] > values[start + ranked[rank - 1]]; rank--) {
      ranked[rank] = ranked[rank - 1];
    }
    ranked[rank] = k;
  }
  const confidence = 0.999999 * stretch(values[start + ranked[0]]);
  let place = confidence;
  for (let rank = ranked.length - 2; rank > 0; rank--) place = (ranked[rank] + place) / width;
  place = (Math.floor(confidence * CONFIDENCE_LEVELS) + place) / CONFIDENCE_LEVELS;
  return (ranked[0] + place) / width;
}

/** The row numbers, in an order in which neighbours have similar scores. */
export function similarityOrder({ values, rows, width }: Sample): Uint32Array {
  // Sorting packed keys needs no comparison function, which makes it several times faster.
  const keys = new BigUint64Array(rows);
  // The classes that rank highest in a row, and one more place for each newcomer.
  const ranked = new Int32Array(Math.min(width - 1, 4) + 1);
  const words = new DataView(keys.buffer);
  for (let row = 0; row < rows; row++) {
    const place = width <= 2
      ? stretch(values[row * width + width - 1])
      : placeAmongClasses(values, row * width, width, ranked);
    const whole = Math.min(Math.floor(place * PLACES), PLACES - 1);
    const high = Math.floor(whole / 2 ** (32 - ROW_BITS));
    words.setUint32(8 * row, (whole - high * 2 ** (32 - ROW_BITS)) * MAX_ORDERED_ROWS + row, true);
    words.setUint32(8 * row + 4, high, true);
  }
  keys.sort();
  const order = new Uint32Array(rows);
  for (let i = 0; i < rows; i++) order[i] = words.getUint32(8 * i, true) % MAX_ORDERED_ROWS;
  return order;
}
