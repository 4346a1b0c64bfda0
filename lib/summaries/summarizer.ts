import { createRandom, type Random } from "../core/random.ts";
import { type Sample, sampleOf } from "../core/sample.ts";
import { Margins } from "./margins.ts";
import { similarityOrder } from "./similarity_order.ts";
import { defaultSize } from "./size.ts";

function isSameRow(words: Int32Array, first: number, second: number, length: number): boolean {
  for (let j = 0; j < length; j++) {
    if (words[first * length + j] !== words[second * length + j]) return false;
  }
  return true;
}

/**
 * Takes any number of weighted rows and keeps at most `size`. Equal rows become one, which loses
 * nothing. Past that, a row gives its weight to a similar one, by a draw in which the heavier is
 * likelier to stay. So every kept row is a real one: an average would move a forest's tied scores
 * off their bin edges, and narrow every density.
 */
export class Summarizer {
  readonly #width: number;
  readonly #size: number;
  #values: Float64Array;
  #weights: Float64Array;
  #rows = 0;
  #random?: Random;
  #margins?: Margins;

  constructor(width: number, size = defaultSize(width)) {
    this.#width = width;
    this.#size = size;
    this.#values = new Float64Array(0);
    this.#weights = new Float64Array(0);
  }

  add({ values, weights, rows }: Sample): this {
    const width = this.#width;
    const capacity = Math.ceil(1.5 * this.#size);
    for (let start = 0; start < rows;) {
      if (this.#rows === capacity) this.#shrink();
      const end = Math.min(rows, start + capacity - this.#rows);
      this.#reserve(this.#rows + end - start, capacity);
      this.#values.set(values.subarray(start * width, end * width), this.#rows * width);
      this.#weights.set(weights.subarray(start, end), this.#rows);
      this.#rows += end - start;
      start = end;
    }
    return this;
  }

  /** The summary's rows, which share the summarizer's memory: add nothing afterwards. */
  finish(): Sample {
    this.#shrink();
    const sample = this.#sample();
    this.#margins?.restore(sample);
    return sample;
  }

  #sample(): Sample {
    const values = this.#values.subarray(0, this.#rows * this.#width);
    return sampleOf(values, this.#width, this.#weights.subarray(0, this.#rows));
  }

  /** Grows by need, since a file may have thousands of small groups. */
  #reserve(rows: number, capacity: number): void {
    if (rows <= this.#weights.length) return;
    // Pages that are never written take no memory, whereas every outgrown copy would.
    const room = rows > 2048 ? capacity : Math.min(capacity, 2 * rows);
    const [values, weights] = [new Float64Array(room * this.#width), new Float64Array(room)];
    values.set(this.#values);
    weights.set(this.#weights);
    [this.#values, this.#weights] = [values, weights];
  }

  #shrink(): void {
    this.#joinEqualRows();
    // Once thinning has begun, a few light rows among heavy ones would add bulk and no accuracy.
    if (this.#rows > this.#size || this.#random) this.#joinNeighbours();
  }

  #joinEqualRows(): void {
    const [words, weights, length] = [
      new Int32Array(this.#values.buffer),
      this.#weights,
      2 * this.#width,
    ];
    const shift = Math.clz32(2 * this.#rows);
    const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
    for (let row = 0; row < this.#rows; row++) {
      let hash = 0;
      for (let at = row * length; at < (row + 1) * length; at++) {
        hash = Math.imul(hash ^ words[at] ^ (hash >>> 15), 0x9e3779b1);
      }
      let slot = hash >>> shift;
      while (slots[slot] >= 0 && !isSameRow(words, row, slots[slot], length)) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] < 0) slots[slot] = row;
      else {
        weights[slots[slot]] += weights[row];
        weights[row] = 0;
      }
    }
    this.#dropEmptyRows();
  }

  #joinNeighbours(): void {
    const [values, weights, width] = [this.#values, this.#weights, this.#width];
    const random = this.#random ??= createRandom("summary", values[0]);
    const margins = width > 2 ? this.#margins ??= new Margins(width) : undefined;
    const sample = this.#sample();
    const order = similarityOrder(sample);
    // Any two neighbours that stay apart outweigh this, so that at most `size` rows are left.
    const limit = 2 * sample.total / (this.#size - 1);
    let kept = order[0];
    for (let i = 1; i < order.length; i++) {
      const next = order[i];
      const both = weights[kept] + weights[next];
      if (both > limit) {
        kept = next;
        continue;
      }
      const from = random() * both < weights[next] ? kept : next;
      kept += next - from;
      margins?.move(values, from, kept, weights[from]);
      weights[from] = 0;
      weights[kept] = both;
    }
    this.#dropEmptyRows();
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
    this.#rows = count;
  }
}
