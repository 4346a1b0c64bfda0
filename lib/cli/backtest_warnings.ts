import { auto } from "../adaptive/auto/auto.ts";
import { autoBacktestWarning } from "../adaptive/backtested/auto_warning.ts";
import { QuantifyError } from "../core/errors.ts";
import { methodOf } from "../core/quantifier.ts";
import type { Context } from "./context.ts";
import type { Trained } from "./training.ts";

/** Where `auto` is used by group, says if it did clearly worse than `backtested` on the past groups. */
export async function backtestWarnings(
  { model, past }: Trained,
  context: Context,
): Promise<string[]> {
  if (!past || context.flags.by === undefined || methodOf(model.quantifier) !== auto.name) {
    return [];
  }
  try {
    const finding = autoBacktestWarning(await past());
    return finding ? [`${finding} Use --method backtested.`] : [];
  } catch (error) {
    // Groups that cannot be backtested are no reason to withhold the estimate.
    if (!(error instanceof QuantifyError)) throw error;
    context.note(`auto was not backtested. ${error.message}`);
    return [];
  }
}
