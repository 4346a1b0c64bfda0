import { counted, QuantifyError, quote } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { between, either, listOf, type Rule, type Rules } from "../../core/options.ts";
import { sum } from "../../core/statistics.ts";

/** Bounds on the shares of a protocol's samples: one for all classes, or one for each in order. */
export interface ShareBounds {
  /** The least share of a class in any sample. Default: 0. */
  minShare?: number | readonly number[];
  /** The greatest share of a class in any sample. Default: 1. */
  maxShare?: number | readonly number[];
}

/** The fewest and most rows of each class in a sample of `total` rows. Some sample meets them. */
export interface RowBounds {
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly total: number;
}

/** The rule of a value that is one number for all classes, or one for each. */
export function perClassRule(each: Rule<number>): Rule<number | readonly number[]> {
  return either(each, listOf([], each));
}

/** The rules of {@linkcode ShareBounds}. */
export const boundsRules: Rules<Required<ShareBounds>> = {
  minShare: perClassRule(between(0, 0, 1)),
  maxShare: perClassRule(between(1, 0, 1)),
};

/** One number for each class. */
export function perClass(
  name: string,
  given: number | readonly number[],
  classes: readonly Label[],
): readonly number[] {
  if (typeof given === "number") return classes.map(() => given);
  if (given.length === classes.length) return given;
  const values = counted(given.length, "value");
  throw new QuantifyError(`Cannot use ${name}: it has ${values} for the classes ${quote(classes)}`);
}

/** In rows: 0.07 × 100 is just above 7. */
const ROUND_OFF = 1e-7;

/** Why no list of numbers between the bounds sums to `total`, if none does. */
function conflictOf(
  { low, high, total }: RowBounds,
  classes: readonly Label[],
  write: (amount: number) => string,
): string | undefined {
  const k = low.findIndex((least, k) => least > high[k]);
  if (k >= 0) {
    return `${quote(classes[k])} needs at least ${write(low[k])} and at most ${write(high[k])}`;
  }
  const all = `the ${classes.length} classes`;
  if (sum(low) > total + 1e-9) return `${all} need at least ${write(sum(low))} in all`;
  if (sum(high) < total - 1e-9) return `${all} can have at most ${write(sum(high))} in all`;
}

/**
 * The bounds in whole rows, rounded inwards so that a sample's true shares keep them; `undefined`
 * if they rule nothing out.
 */
export function rowBoundsOf(
  { minShare, maxShare, sampleSize: total }: Required<ShareBounds> & { sampleSize: number },
  classes: readonly Label[],
): RowBounds | undefined {
  const least = perClass("minShare", minShare, classes);
  const most = perClass("maxShare", maxShare, classes);
  const asShare = (share: number) => `a share of ${+share.toPrecision(9)}`;
  const always = conflictOf({ low: least, high: most, total: 1 }, classes, asShare);
  if (always) throw new QuantifyError(`Cannot meet minShare and maxShare: ${always}`);

  const low = least.map((share) => Math.ceil(Math.max(0, share * total - ROUND_OFF)));
  const high = most.map((share) => Math.floor(share * total + ROUND_OFF));
  const atThisSize = conflictOf({ low, high, total }, classes, (rows) => counted(rows, "row"));
  if (atThisSize) {
    throw new QuantifyError(
      `Cannot meet minShare and maxShare in samples of ${counted(total, "row")}: ${atThisSize}. ` +
        "Raise sampleSize, or widen the bounds",
    );
  }
  const barred = classes.find((_, k) => high[k] === 0 && most[k] > 0);
  if (barred !== undefined) {
    throw new QuantifyError(
      `Cannot use maxShare in samples of ${counted(total, "row")}: it allows ${quote(barred)} ` +
        "less than one row. Raise sampleSize, or give 0 to leave the class out",
    );
  }
  return sum(low) > 0 || Math.min(...high) < total ? { low, high, total } : undefined;
}
