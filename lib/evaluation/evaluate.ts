import { type LabelOptions, labelRules } from "../core/labels.ts";
import { oneOf, resolveOptions } from "../core/options.ts";
import { type JobOptions, jobRules } from "../core/progress.ts";
import { compare } from "./compare.ts";
import { ERROR_NAMES, type ErrorName } from "./error_measures.ts";
import type { LabelledData } from "./labelled_data.ts";
import { nameMethods, type Quantifiers, sharedLabelOptions } from "./methods.ts";
import { type Protocol, sourceOf } from "./protocol.ts";
import { uniformProtocol } from "./protocols.ts";
import type { Report } from "./report.ts";
import { prepareTrial } from "./trial.ts";

/** The options of {@linkcode evaluate}. */
export interface EvaluateOptions extends LabelOptions, JobOptions {
  /** The error measure that ranks the methods. Default: `"ae"`. */
  error?: ErrorName;
}

const rules = { error: oneOf(...ERROR_NAMES), ...labelRules, ...jobRules };

/** Compares quantifiers on the same test samples. */
export async function evaluate(
  quantifiers: Quantifiers,
  training: LabelledData,
  test: LabelledData | Protocol,
  options?: EvaluateOptions,
): Promise<Report> {
  const methods = nameMethods(quantifiers);
  const settings = resolveOptions<EvaluateOptions & { error: ErrorName }>(
    "evaluate",
    rules,
    options,
  );
  const protocol = sourceOf(test) ? test as Protocol : uniformProtocol(test as LabelledData);
  const trial = prepareTrial(methods, training, protocol, sharedLabelOptions(methods, settings));
  return await compare(methods, trial, settings);
}
