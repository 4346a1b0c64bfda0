import { counted, unreadable } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { between, listOf, optional, type Rule } from "../../core/options.ts";

/** The rule of the option `truth`. */
export const truthRule: Rule<readonly number[] | undefined> = optional(
  listOf([], between(0, 0, 1)),
);

/** Checks that there is one true share for each class. */
export function checkTruth(truth: readonly number[] | undefined, classes: readonly Label[]): void {
  if (truth === undefined || truth.length === classes.length) return;
  throw unreadable("truth", `${counted(truth.length, "share")} for ${classes.length} classes`);
}
