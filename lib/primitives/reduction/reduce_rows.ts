import { createRandom, type Random } from "../../core/random.ts";
import { type Sample, sampleOf } from "../../core/sample.ts";
import { poolEqualRows } from "./distinct_rows.ts";
import { manyClassStrata } from "./many_class_strata.ts";
import { addToMargins, BINS } from "./margins.ts";
import { rake } from "./raking.ts";
import { withScratch } from "./scratch.ts";
import type { Strata } from "./strata.ts";
import { thin } from "./thinning.ts";
import { twoClassStrata } from "./two_class_strata.ts";

/** The most strata besides one for each class. */
const MOST_CUTS = 1024;

/** The part of `size` that thinning fills; the rest is room for new rows, which saves time. */
const FILL = 0.75;

/** What the lists of one step of thinning take. */
const SCRATCH_BYTES_PER_ROW = 64;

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
  /** Held between steps: to free it and allocate it again leaves holes in the process's memory. */
  #scratch?: ArrayBuffer;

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
    this.#shrink(true);
    this.#scratch = undefined;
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

  /** Brings the rows within `size`. */
  #shrink(isLast: boolean): void {
    const bytes = SCRATCH_BYTES_PER_ROW * this.#rows;
    if (this.#margins) addToMargins(this.#margins, this.#sample(), this.#kept);
    this.#scratch = withScratch(bytes, () => poolEqualRows(this.#sample()));
    this.#dropEmptyRows();
    // Once thinning has begun, a few light rows among heavy ones would add bulk and no accuracy.
    if (this.#rows <= this.#size && !this.#random) return;
    const strata = isLast && this.#width > 2 ? new Uint16Array(this.#rows) : undefined;
    withScratch(bytes, () => this.#thin(strata));
    this.#dropEmptyRows(strata);
    if (!strata) return;
    withScratch(bytes, () => rake(this.#sample(), this.#margins!, strata.subarray(0, this.#rows)));
  }

  /** Leaves weight on few enough rows, and writes each row's stratum to `strata`. */
  #thin(strata?: Uint16Array): void {
    const sample = this.#sample();
    const classes = Math.max(this.#width, 2);
    const free = this.#size - classes;
    // A class that never has the highest score needs a stratum beside each class that does.
    const cuts = Math.min(Math.max(Math.floor(free / 2), classes), free, MOST_CUTS);
    const line = this.#lineUp(sample, classes + cuts);
    this.#random ??= createRandom("summary", sample.values[0]);
    thin(sample, line, classes + Math.max(cuts, Math.floor(FILL * free)), this.#random);
    if (strata) line.order.forEach((row, i) => strata[row] = line.strata[i]);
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

  #dropEmptyRows(strata?: Uint16Array): void {
    const [values, weights, width] = [this.#values, this.#weights, this.#width];
    let count = 0;
    for (let row = 0; row < this.#rows; row++) {
      if (weights[row] === 0) continue;
      if (count < row) {
        for (let j = 0; j < width; j++) values[count * width + j] = values[row * width + j];
        weights[count] = weights[row];
        if (strata) strata[count] = strata[row];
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
