// Labelling from the top of a table gives a random sample only if the table was shuffled.
import type { Sample } from "../../core/sample.ts";
import { sum } from "../../core/statistics.ts";
import { chiSquaredTail } from "../../primitives/distributions.ts";
import { FALSE_ALARMS } from "./design.ts";
import { scoreVariance, type Totals } from "./score_totals.ts";

/** Each group's rows are cut into so many stretches, in their order. */
const STRETCHES = 10;

/** Whether the labelled rows form under a quarter as many runs as draws within the groups would. */
function isBunched(
  labelledRows: readonly number[],
  totals: readonly Totals[],
  groups?: ArrayLike<number>,
): boolean {
  const [labels, inRun] = [new Int32Array(totals.length), new Uint8Array(totals.length)];
  let runs = 0;
  for (let row = labelledRows[0], next = 0; next < labelledRows.length; row++) {
    const [group, labelled] = [groups ? groups[row] : 0, Number(labelledRows[next] === row)];
    if (labelled > inRun[group]) runs++;
    inRun[group] = labelled;
    labels[group] += labelled;
    next += labelled;
  }
  return 4 * runs < sum(totals.map(({ rows }, g) => labels[g] * (rows - labels[g] + 1) / rows));
}

/** An analysis of variance: whether some class's scores differ between the groups' stretches. */
function scoresFollowOrder(
  { values, rows, width }: Sample,
  totals: readonly Totals[],
  groups?: ArrayLike<number>,
): boolean {
  const passed = new Int32Array(totals.length);
  const sizes = new Float64Array(STRETCHES);
  const excesses = Array.from({ length: width }, () => new Float64Array(STRETCHES));
  for (let row = 0; row < rows; row++) {
    const group = groups ? groups[row] : 0;
    const own = totals[group];
    const at = Math.floor(STRETCHES * passed[group]++ / own.rows);
    sizes[at]++;
    for (let k = 0; k < width; k++) {
      excesses[k][at] += values[row * width + k] - own.sums[k] / own.rows;
    }
  }
  return excesses.some((own, k) => {
    const within = sum(totals.map((group) => group.rows * scoreVariance(group, k))) /
      (rows - totals.length);
    const between = sum(own.map((excess, at) => excess * excess / Math.max(sizes[at], 1)));
    return within > 1e-12 && chiSquaredTail(between / within, STRETCHES - 1) < FALSE_ALARMS / width;
  });
}

/**
 * Warns if the labelled rows lie together, and the scores show that the rows are not in random
 * order. All rows speak to that, so it is seen long before the labelled rows' own scores look odd.
 */
export function orderWarnings(
  scores: Sample,
  labelledRows: readonly number[],
  totals: readonly Totals[],
  groups?: ArrayLike<number>,
): string[] {
  if (!isBunched(labelledRows, totals, groups) || !scoresFollowOrder(scores, totals, groups)) {
    return [];
  }
  return [
    "The labelled rows are no random sample: they lie next to each other, and the scores change " +
    "along the rows. The shares and their intervals may be far off. Draw new rows with planAudit.",
  ];
}
