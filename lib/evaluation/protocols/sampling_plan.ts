import { createRandom, type Random, type Seed, shuffle, uniformShares } from "../../core/random.ts";
import { moss } from "../../primitives/moss.ts";
import { type Dirichlet, samplerOf } from "./dirichlet.ts";
import { apportion, gridPoint } from "./simplex_grid.ts";

/** How each kind of protocol chooses its samples. */
export type Design =
  | { kind: "uniform" }
  | { kind: "dirichlet" } & Dirichlet
  | { kind: "natural" }
  | { kind: "grid"; units: number }
  | { kind: "given"; prevalences: readonly (readonly number[])[] }
  | { kind: "groups"; groups: readonly (readonly number[])[] }
  | { kind: "moss"; units: number; mergingFactors: readonly number[] };

/**
 * A protocol as plain data, which a worker can be sent. Each sample depends on its index alone, so
 * samples can be drawn in any order and anywhere.
 */
export interface Plan {
  readonly design: Design;
  readonly sampleSize: number;
  /** How many samples in a row share one point of a grid or list. */
  readonly repeats: number;
  readonly seed: Seed;
  /** The class of each row of the data. */
  readonly codes: Int32Array;
  /** The rows to draw from: each class's or, for natural samples, all rows as one pool. */
  readonly pools: readonly number[][];
  readonly classCount: number;
}

/** Rows of the data, with the true share of each class among them. */
export interface RowDraw {
  readonly rows: number[];
  readonly prevalence: number[];
}

/** Synthetic scores, with the true share of each class among them. */
export interface MossDraw {
  readonly scores: number[];
  readonly labels: number[];
  readonly prevalence: number[];
  readonly mergingFactor: number;
}

/** Appends `count` of the pool's rows: distinct ones, unless the pool is too small for that. */
function drawRows(pool: number[], count: number, random: Random, rows: number[]): void {
  if (count > pool.length) {
    for (let i = 0; i < count; i++) rows.push(pool[Math.floor(random() * pool.length)]);
    return;
  }
  // A partial shuffle that is then undone costs the sample's size, not the pool's.
  const picks = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    picks[i] = i + Math.floor(random() * (pool.length - i));
    rows.push(pool[picks[i]]);
    pool[picks[i]] = pool[i];
  }
  for (let i = count - 1; i >= 0; i--) pool[picks[i]] = rows[rows.length - count + i];
}

function withTruth({ codes, classCount }: Plan, rows: number[]): RowDraw {
  const counts = new Array<number>(classCount).fill(0);
  for (const row of rows) counts[codes[row]]++;
  return { rows, prevalence: counts.map((count) => count / rows.length) };
}

function drawAt(plan: Plan, shares: readonly number[], random: Random): RowDraw {
  const rows: number[] = [];
  apportion(shares, plan.sampleSize, random).forEach((count, k) =>
    drawRows(plan.pools[k], count, random, rows)
  );
  return withTruth(plan, shuffle(rows, random));
}

/** The sample at an index. */
export function draw(plan: Plan, index: number): RowDraw | MossDraw {
  const { design, sampleSize, repeats, seed, classCount } = plan;
  const random = createRandom(seed, "sample", index);
  const point = Math.floor(index / repeats);
  switch (design.kind) {
    case "uniform":
      return drawAt(plan, uniformShares(classCount, random), random);
    case "dirichlet":
      return drawAt(plan, samplerOf(design)(random), random);
    case "natural":
      return drawAt(plan, [1], random);
    case "grid":
      return drawAt(plan, gridPoint(point, design.units, classCount), random);
    case "given":
      return drawAt(plan, design.prevalences[point], random);
    case "groups":
      return withTruth(plan, [...design.groups[index]]);
    case "moss": {
      const points = design.units + 1;
      const mergingFactor = design.mergingFactors[Math.floor(point / points)];
      const counts = apportion(gridPoint(point % points, design.units, 2), sampleSize, random);
      const prevalence = counts.map((count) => count / sampleSize);
      const options = { seed: `${seed}/sample/${index}` };
      return {
        ...moss(sampleSize, prevalence[1], mergingFactor, options),
        prevalence,
        mergingFactor,
      };
    }
  }
}
