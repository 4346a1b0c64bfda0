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

/** Makes a quantifier for any number of classes from a two-class method. */
export function binaryQuantifier<Options, Details>(
  name: string,
  ownRules: Rules<Options>,
  binaryMethod: BinaryMethod<Options, Details>,
  traits?: Pick<Traits, "custom">,
): BinaryQuantifier<Options, Details> {
  type AllOptions = Options & StrategyOptions;
  const rules = { ...ownRules, strategy: oneOf("ovr", "ovo") } as Rules<AllOptions>;
  const method: Method<AllOptions, BinaryDetails<Details>> = (training, options) => {
    const multiclass = options.strategy === "ovo" ? oneVsOne : oneVsRest;
    const strategy = training.classes.length === 2 ? twoClasses : multiclass;
    return strategy(training, (sides) => binaryMethod(sides, options));
  };
  return defineQuantifier(name, rules, method, traits);
}
