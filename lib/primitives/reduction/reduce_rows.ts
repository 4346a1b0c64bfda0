import { createRandom, type Random } from "../../core/random.ts";
import { type Sample, sampleOf } from "../../core/sample.ts";
import { poolEqualRows } from "./distinct_rows.ts";
import { manyClassStrata } from "./many_class_strata.ts";
import { addToMargins, BINS } from "./margins.ts";
import { rake } from "./raking.ts";
import type { Strata } from "./strata.ts";
import { thin } from "./thinning.ts";
import { twoClassStrata } from "./two_class_strata.ts";

/** The most strata besides one for each class. */
const MOST_CUTS = 1024;

/** The part of `size` that thinning fills; the rest is room for new rows, which saves time. */
const FILL = 0.75;

/** Rows that are in memory anyway are thinned this many values at a time. */
const BATCH_VALUES = 2 ** 17;

/**
 * The streaming form of {@linkcode reduceRows}: takes any number of weighted rows, and holds at most
 * `spare` more than `size` at a time. Equal rows always become one.
 */
export class RowReducer {
  readonly #width: number;
  readonly #size: number;
  readonly #capacity: number;
  #values = new Float64Array(0);
  #weights = new Float64Array(0);
  #rows = 0;
  /** Made when thinning begins. */
  #random?: Random;
  /** With over two classes, each column's histogram over all rows, but for those from `#kept` on. */
  #margins?: Float64Array;
  #kept = 0;
  /** With over two classes, the widest gap that there has been no room to cut. */
  #uncut?: number;

  constructor(width: number, size: number, spare = Math.max(256, Math.ceil(size / 2))) {
    this.#width = width;
    this.#size = Math.max(size, width, 2);
    this.#capacity = this.#size + spare;
  }

  add({ values, weights, rows }: Sample): this {
    const width = this.#width;
    for (let start = 0; start < rows;) {
      if (this.#rows === this.#capacity) this.#shrink(false);
      const end = Math.min(rows, start + this.#capacity - this.#rows);
      this.#reserve(this.#rows + end - start);
      this.#values.set(values.subarray(start * width, end * width), this.#rows * width);
      this.#weights.set(weights.subarray(start, end), this.#rows);
      this.#rows += end - start;
      start = end;
    }
    return this;
  }

  /** The kept rows, which share the reducer's memory: add nothing afterwards. */
  finish(): Sample {
    const strata = this.#shrink(true);
    if (strata) rake(this.#sample(), this.#margins!, strata);
    return this.#sample();
  }

  #sample(): Sample {
    const values = this.#values.subarray(0, this.#rows * this.#width);
    return sampleOf(values, this.#width, this.#weights.subarray(0, this.#rows));
  }

  /** Grows by need, since a file may have thousands of small groups. */
  #reserve(rows: number): void {
    if (rows <= this.#weights.length) return;
    // Pages that are never written take no memory, whereas every outgrown copy would.
    const room = rows > 2048 ? this.#capacity : Math.min(this.#capacity, 2 * rows);
    const [values, weights] = [new Float64Array(room * this.#width), new Float64Array(room)];
    values.set(this.#values);
    weights.set(this.#weights);
    [this.#values, this.#weights] = [values, weights];
  }

  /** Brings the rows within `size`. Returns their strata if this is the end and they need raking. */
  #shrink(isLast: boolean): Uint16Array | undefined {
    if (this.#margins) addToMargins(this.#margins, this.#sample(), this.#kept);
    poolEqualRows(this.#sample());
    this.#dropEmptyRows();
    // Once thinning has begun, a few light rows among heavy ones would add bulk and no accuracy.
    if (this.#rows <= this.#size && !this.#random) return;
    const sample = this.#sample();
    const classes = Math.max(this.#width, 2);
    const free = this.#size - classes;
    const mostStrata = classes + Math.min(Math.floor(free / 2), MOST_CUTS);
    const line = this.#lineUp(sample, mostStrata);
    this.#random ??= createRandom("summary", sample.values[0]);
    thin(sample, line, classes + Math.floor(FILL * free), this.#random);
    let strata: Uint16Array | undefined;
    if (isLast && this.#margins) {
      const byRow = new Uint16Array(sample.rows);
      line.order.forEach((row, i) => byRow[row] = line.strata[i]);
      strata = byRow.filter((_, row) => sample.weights[row] > 0);
    }
    this.#dropEmptyRows();
    return strata;
  }

  #lineUp(sample: Sample, mostStrata: number): Strata {
    if (this.#width <= 2) return twoClassStrata(sample, mostStrata);
    if (!this.#margins) {
      this.#margins = new Float64Array(this.#width * BINS);
      addToMargins(this.#margins, sample, 0);
    }
    const line = manyClassStrata(sample, this.#margins, mostStrata, this.#uncut);
    this.#uncut = line.uncut;
    return line;
  }

  #dropEmptyRows(): void {
    const [values, weights, width] = [this.#values, this.#weights, this.#width];
    let count = 0;
    for (let row = 0; row < this.#rows; row++) {
      if (weights[row] === 0) continue;
      if (count < row) {
        for (let j = 0; j < width; j++) values[count * width + j] = values[row * width + j];
        weights[count] = weights[row];
      }
      count++;
    }
    this.#rows = this.#kept = count;
  }
}

/**
 * At most `size` of a sample's rows (or one for each class, if that is more), weighted to stand for
 * them all. A sample that is no longer comes back itself.
 *
 * It is a stratified sample that is denser in the tails. No weight crosses a wide gap in the scores
 * or passes to another predicted class, so a well-separated class keeps its exact weight, however
 * rare it is. Every kept row is a real one: an average would move a forest's tied scores off their
 * bin edges, and narrow every density. Rows of features get a fair sample too, with no such promise.
 */
export function reduceRows(sample: Sample, size: number): Sample {
  if (sample.rows <= size) return sample;
  const spare = Math.max(size, Math.ceil(BATCH_VALUES / sample.width));
  return new RowReducer(sample.width, size, Math.min(spare, sample.rows)).add(sample).finish();
}
