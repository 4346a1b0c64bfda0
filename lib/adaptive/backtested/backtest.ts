import { counted, QuantifyError, quote } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import type { Training, TrainingGroups } from "../../core/training.ts";
import { reduceRows } from "../../primitives/reduction/reduce_rows.ts";
import { blend, learnWeights, type Trial, type Weights } from "./blend.ts";
import { groupFolds } from "./folds.ts";
import { fitMembers } from "./members.ts";
import type { Miss } from "./prediction_interval.ts";

/** One group is left out, and the blend for it is learnt by leaving out each of the others. */
export const FEWEST_GROUPS = 3;

const [FOLD_ROWS, FEWEST_CLASS_ROWS] = [8000, 500];

/** What leaving out the past groups showed. */
export interface Backtest {
  /** For each class, the members' weights. */
  readonly weights: readonly Weights[];
  readonly past: readonly (Trial & Miss & { readonly name: Label })[];
}

/** The training rows' groups, if there are enough to learn from. */
export function pastGroupsOf({ groups }: Training): TrainingGroups {
  if (!groups) {
    throw new QuantifyError(
      "Cannot run backtested inside another quantifier, whose training rows have no groups. " +
        "Use it alone: it gives an interval of its own",
    );
  }
  if (groups.names.length >= FEWEST_GROUPS) return groups;
  throw new QuantifyError(
    `Cannot fit backtested on ${counted(groups.names.length, "group")}, ${quote(groups.names)}: ` +
      `it needs at least ${FEWEST_GROUPS} to learn from. Give finer groups, or use auto or audit`,
  );
}

/**
 * With three or more classes, the kernel densities of all left-out rows would cost training rows².
 * A summary of each class, which keeps its rare regions, makes that linear.
 */
function affordable(training: Training): Training {
  const { byClass } = training;
  if (byClass.length === 2) return training;
  const size = Math.max(Math.ceil(FOLD_ROWS / byClass.length), FEWEST_CLASS_ROWS);
  return { ...training, byClass: byClass.map((rows) => reduceRows(rows, size)) };
}

/** Estimates each past group from the others, by each member and by the blend. */
export function backtest(training: Training, groups: TrainingGroups): Backtest {
  const folds = Array.from(groupFolds(training, groups), (fold) => {
    const ask = fitMembers(affordable(fold.training));
    return fold.leftOut.map(({ name, rows, truth }) => (
      { name, truth, rows: rows.total, opinions: ask(rows).opinions }
    ));
  });
  const { weights, without } = learnWeights(folds);
  const past = folds.flatMap((trials, fold) =>
    trials.map((trial) => ({ ...trial, ...blend(without[fold], trial.opinions) }))
  );
  return { weights, past };
}
