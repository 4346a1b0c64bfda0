/**
 * Numbers terms in order of first use. Unlike a `Map`, it looks a word up where it stands in its
 * text, without making a string of it, which halves the time to read a corpus.
 */
export class TermIndex {
  readonly terms: string[] = [];
  /** An open-addressing table of pairs: a term's hash, and its number plus 1. */
  private slots = new Int32Array(64);

  /** The number of the term from `start` to `end` in a text. */
  idOf(text: string, start: number, end: number): number {
    // FNV-1a, with the high bits folded into the low ones that choose the slot.
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    hash ^= hash >>> 15;
    const { slots, terms } = this;
    const mask = slots.length - 2;
    let slot = hash << 1 & mask;
    for (; slots[slot + 1] !== 0; slot = slot + 2 & mask) {
      if (slots[slot] !== hash) continue;
      const term = terms[slots[slot + 1] - 1];
      let same = 0;
      while (same < term.length && term.charCodeAt(same) === text.charCodeAt(start + same)) same++;
      if (same === term.length && same === end - start) return slots[slot + 1] - 1;
    }
    slots[slot] = hash;
    // A plain slice would keep the whole text alive in V8.
    slots[slot + 1] = terms.push(` ${text.slice(start, end)}`.slice(1));
    if (4 * terms.length > slots.length) this.grow();
    return terms.length - 1;
  }

  private grow(): void {
    const old = this.slots;
    const slots = this.slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] << 1 & mask;
      while (slots[slot + 1] !== 0) slot = slot + 2 & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
