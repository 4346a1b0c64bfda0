import { unreadable } from "../core/errors.ts";
import { type Groups, rowsByGroup } from "../core/groups.ts";
import type { EncodedLabels, Label } from "../core/labels.ts";
import { resolveOptions } from "../core/options.ts";
import { createRandom, type Seed, seedRule, shuffle } from "../core/random.ts";
import { classCounts } from "../learners/examples.ts";
import { otherRows } from "../learners/fitting_job.ts";
import { shareRule, stratifiedHoldOut } from "../learners/folds.ts";
import { groupsRule, readGroups } from "../learners/pack_examples.ts";
import { type DataSubset, type LabelledFrame, packLabelled } from "./labelled_data.ts";

/** The options of {@linkcode split}. */
export interface SplitOptions {
  /** The share of each class that goes to the second part. Default: 0.2. */
  holdOut?: number;
  /** Fixes which rows those are. Default: 0. */
  seed?: Seed;
}

const rules = { holdOut: shareRule, seed: seedRule, groups: groupsRule };

/** The rows left for training, once whole groups with about a share of the rows are taken out. */
function keptGroups(
  labels: EncodedLabels,
  groups: readonly Label[],
  share: number,
  seed: Seed,
): number[] {
  const { codes } = labels;
  let left = classCounts(labels);
  const held: number[][] = [];
  let wanted = share * codes.length;
  function hold(rows: number[]): boolean {
    const after = [...left];
    for (const row of rows) after[codes[row]]--;
    if (after.includes(0)) return false;
    [left, wanted] = [after, wanted - rows.length];
    held.push(rows);
    return true;
  }
  const members = shuffle([...rowsByGroup(groups).values()], createRandom(seed, "split"));
  for (const rows of members) if (rows.length < 2 * wanted) hold(rows);
  // Where every group overshoots the share, the smallest that can be spared does so least.
  if (held.length === 0) members.sort((first, second) => first.length - second.length).some(hold);
  if (held.length > 0) return otherRows(codes.length, held.flat());
  throw unreadable("groups", "none can be held out and leave every class to train on");
}

/**
 * Splits labelled rows into a part to train on and a part to test on, keeping each group (a day or a
 * place, say) whole. About `holdOut` of the rows go to the test part, and every class stays in
 * training. Each part has its rows' `groups`.
 *
 * @example
 * ```ts
 * import { moss, naturalProtocol, split } from "@prevalence/quantify";
 *
 * const data = moss(1000, 0.5, 0.3);
 * const [training, test] = split(data, { groups: data.labels.map((_, row) => row % 10) });
 * naturalProtocol(test, { groups: test.groups }).length; // 2
 * ```
 */
export function split<Data extends LabelledFrame>(
  data: Data,
  options: SplitOptions & { groups: Groups | string },
): [training: DataSubset<Data> & { groups: Label[] }, test: DataSubset<Data> & { groups: Label[] }];
/**
 * Splits labelled rows at random into a part to train on and a part to test on, each with the class
 * shares of the whole. Every class has a row in both, unless it has just one: that goes to training.
 * A data frame, given as `{ features: frame, labels: "column" }`, comes back as records.
 *
 * @example
 * ```ts
 * import { loadWine, split } from "@prevalence/quantify";
 *
 * const [training, test] = split(await loadWine(), { holdOut: 0.2, seed: 1 });
 * console.log(training.features.length, test.labels.length); // 142 36
 * ```
 */
export function split<Data extends LabelledFrame>(
  data: Data,
  options?: SplitOptions,
): [training: DataSubset<Data>, test: DataSubset<Data>];
export function split<Data extends LabelledFrame>(
  data: Data,
  options?: SplitOptions,
): DataSubset<Data>[] {
  const { holdOut, seed, groups: given } = resolveOptions<
    Required<SplitOptions> & { groups?: Groups | string }
  >("split", rules, options);
  const { subset, frame, ...labels } = packLabelled(data, "data");
  const groups = given === undefined ? undefined : readGroups(frame, given, labels.codes.length);
  const kept = groups
    ? keptGroups(labels, groups, holdOut, seed)
    : stratifiedHoldOut(labels, holdOut, seed).kept;
  const unseen = otherRows(labels.codes.length, kept);
  if (unseen.length === 0) throw unreadable("data.labels", "no class has two rows to split");
  return [kept, unseen].map((rows) => ({
    ...subset(rows),
    ...(groups && { groups: rows.map((row) => groups[row]) }),
  }));
}
