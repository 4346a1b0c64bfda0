import type { Method, NoDetails, NoOptions } from "../../core/method.ts";
import { oneOf, type Rules } from "../../core/options.ts";
import { defineQuantifier, type Quantifier, type Traits } from "../../core/quantifier.ts";
import type { Sample } from "../../core/sample.ts";
import { type BinaryDetails, oneVsOne, oneVsRest, twoClasses } from "./strategies.ts";
import type { BinarySolution, BinaryTraining } from "./binary_problem.ts";

/** The option that every two-class method takes. */
export interface StrategyOptions {
  /** How to handle more than two classes: one against the rest (default), or one against one. */
  strategy: "ovr" | "ovo";
}

/** A two-class method that takes more classes through its `strategy`. */
export type BinaryQuantifier<Options = NoOptions, Details = NoDetails> = Quantifier<
  Options & StrategyOptions,
  BinaryDetails<Details>
>;

/** A two-class method's mathematics. */
export type BinaryMethod<Options, Details> = (
  training: BinaryTraining,
  options: Readonly<Options>,
) => (test: Sample) => BinarySolution<Details>;

/** One-vs-one solves each pair for the test sample, and for each class's training rows too. */
function problemsSolved(strategy: StrategyOptions["strategy"], classes: number): number {
  if (classes === 2) return 1;
  return strategy === "ovr" ? classes : classes * (classes - 1) / 2 * (classes + 1);
}

/** Makes a quantifier for any number of classes from a two-class method. */
export function binaryQuantifier<Options, Details>(
  name: string,
  ownRules: Rules<Options>,
  binaryMethod: BinaryMethod<Options, Details>,
  traits?: Pick<Traits<Options>, "custom" | "runs" | "innerClasses">,
): BinaryQuantifier<Options, Details> {
  type AllOptions = Options & StrategyOptions;
  const rules = { ...ownRules, strategy: oneOf("ovr", "ovo") } as Rules<AllOptions>;
  const method: Method<AllOptions, BinaryDetails<Details>> = (training, options) => {
    const multiclass = options.strategy === "ovo" ? oneVsOne : oneVsRest;
    const strategy = training.classes.length === 2 ? twoClasses : multiclass;
    return strategy(training, (sides) => binaryMethod(sides, options));
  };
  const runs = (options: Readonly<AllOptions>, classes: number) =>
    problemsSolved(options.strategy, classes) * (traits?.runs?.(options, 2) ?? 1);
  return defineQuantifier(name, rules, method, { ...traits, runs });
}
