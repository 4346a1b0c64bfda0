import { concatenate, type Sample } from "../core/sample.ts";

/** Receives a query's row number and each group's weight among its neighbours, which it may change. */
export type NeighbourVisitor = (row: number, counts: Float64Array) => void;

/** The nearest rows seen so far: the fewest that weigh `wanted`, with all that tie for last. */
class Nearest {
  /** No row farther than this is a neighbour. */
  radius = Infinity;
  #rows: { distance: number; weight: number; group: number }[] = [];

  constructor(readonly wanted: number) {}

  offer(distance: number, weight: number, group: number): void {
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

/** Prepares to count each group's rows among the `wanted` nearest to each query. */
export function neighbourCounts(
  groups: readonly Sample[],
  wanted: number,
): (queries: Sample, visit: NeighbourVisitor) => void {
  const { values, width, weights } = concatenate(groups);
  return (queries, visit) => {
    const counts = new Float64Array(groups.length);
    for (let row = 0; row < queries.rows; row++) {
      const nearest = new Nearest(wanted);
      for (let k = 0, at = 0; k < groups.length; k++) {
        for (const end = at + groups[k].rows; at < end; at++) {
          let distance = 0;
          for (let j = 0; j < width; j++) {
            const gap = values[at * width + j] - queries.values[row * width + j];
            distance += gap * gap;
          }
          if (distance <= nearest.radius) nearest.offer(distance, weights[at], k);
        }
      }
      visit(row, nearest.count(counts));
    }
  };
}
