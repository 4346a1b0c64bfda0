// From the number in a cell to a probability: percentages, logits and log-probabilities.
import { anyNumberOf, fromPercent, textOf } from "../formats/cells.ts";
import { saysConfidence, saysLogarithm, saysPercent } from "../formats/header_words.ts";
import { Ranking } from "../formats/nesting/ranking.ts";
import { type Cell, type Preview, setting } from "../formats/table.ts";
import { type Columns, listed, sampledRows } from "../columns/columns.ts";
import type { ScoreColumns, Search } from "./interpretation.ts";

/** How far outside 0 to 1 a probability may be, for rounding and for half precision. */
export const OVERSHOOT = 0.001;

/** Log-probabilities crowd below 0, whereas log-odds that are all negative stop short of it. */
const NEARLY_CERTAIN = -0.1;

/** A cell's number, where an infinite one counts too. */
export function logarithmOf(cell: Cell): number {
  const value = anyNumberOf(cell);
  if (!Number.isNaN(value) || !/^[+-]?inf(inity)?$/i.test(textOf(cell))) return value;
  return textOf(cell).startsWith("-") ? -Infinity : Infinity;
}

function valuesIn(table: Preview, indices: readonly number[]): number[] {
  return sampledRows(table).flatMap((row) => indices.map((at) => row[at]))
    .flatMap((cell): readonly Cell[] => cell instanceof Ranking ? cell.scores : [cell])
    .map(logarithmOf).filter((value) => !Number.isNaN(value));
}

/** Whether the scores are on a logarithmic scale, and on which. */
export function scaleOf(search: Search, { indices }: ScoreColumns): Columns["scale"] {
  const { table, logits, training } = search;
  if (!logits && !training?.scale) return undefined;
  const name = table.columns[indices[0]];
  if (training?.scale && training.names.includes(name)) return training.scale;
  const values = valuesIn(table, indices);
  const said = saysLogarithm(name);
  if (!said && values.every((value) => value >= 0 && value <= 1)) {
    table.warnings.push(
      `${listed(table, indices)} lie between 0 and 1, so are read as probabilities ` +
        `despite ${setting("logits")}`,
    );
    return undefined;
  }
  if (said || training?.scale) return said ?? training!.scale;
  const top = values.reduce((a, b) => Math.max(a, b), -Infinity);
  return top <= 0 && top > NEARLY_CERTAIN ? "logProbabilities" : "logits";
}

/** Whether the scores run to 100, as their name says and as a judge's confidence often does. */
export function inPercent(table: Preview, { indices, scale, predicted }: ScoreColumns): boolean {
  return !scale && indices.some((at) => {
    const name = table.columns[at];
    return (saysPercent(name) || predicted !== undefined && saysConfidence(name)) &&
      valuesIn(table, [at]).some((value) => value > 1 + OVERSHOOT);
  });
}

/** A single score as a probability. */
export function toProbability(value: number, scale: Columns["scale"]): number {
  return scale === "logits" ? 1 / (1 + Math.exp(-value)) : scale ? Math.exp(value) : value;
}

/** Prepares to read a single score unchecked, so as to judge what it is. */
export function probabilityReader(table: Preview, found: ScoreColumns): (row: Cell[]) => number {
  const isPercent = inPercent(table, found);
  return ({ [found.indices[0]]: cell }) => {
    const value = logarithmOf(cell);
    return isPercent && Number.isFinite(value) && !String(cell).includes("%")
      ? fromPercent(value)
      : toProbability(value, found.scale);
  };
}
