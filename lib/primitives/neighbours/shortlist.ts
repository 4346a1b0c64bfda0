/** The nearest rows seen so far: the fewest that weigh `wanted`, with all that tie for last. */
export class Nearest {
  /** No row farther than this is a neighbour. */
  radius = Infinity;
  #rows: { distance: number; weight: number; group: number }[] = [];

  constructor(readonly wanted: number) {}

  offer(distance: number, weight: number, group: number): void {
    if (distance > this.radius) return;
    const rows = this.#rows;
    let at = rows.length;
    for (; at > 0 && rows[at - 1].distance > distance; at--) rows[at] = rows[at - 1];
    rows[at] = { distance, weight, group };
    for (let i = 0, gathered = 0; i < rows.length && gathered < this.wanted; i++) {
      gathered += rows[i].weight;
      if (gathered >= this.wanted) this.radius = rows[i].distance;
    }
    while (rows[rows.length - 1].distance > this.radius) rows.pop();
  }

  /** Rows that tie for last share the weight that is left, so that their order does not matter. */
  count(counts: Float64Array): Float64Array {
    let [inside, onEdge] = [0, 0];
    for (const { distance, weight } of this.#rows) {
      if (distance < this.radius) inside += weight;
      else onEdge += weight;
    }
    counts.fill(0);
    for (const { distance, weight, group } of this.#rows) {
      counts[group] += distance < this.radius ? weight : weight * (this.wanted - inside) / onEdge;
    }
    return counts;
  }
}
