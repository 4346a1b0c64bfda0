import type { Label } from "./labels.ts";
import type { Method, NoDetails, NoOptions, Solution } from "./method.ts";
import { oneOf, type Rules } from "./options.ts";
import { defineQuantifier, type Quantifier, type Traits } from "./quantifier.ts";
import { column, concatenate, reweight, type Sample } from "./sample.ts";
import { restrictScores } from "./scores.ts";
import { clamp, sum } from "./statistics.ts";
import type { Training } from "./training.ts";

/** The option that every two-class method takes. */
export interface StrategyOptions {
  /** How to handle more than two classes: one against the rest (default), or one against one. */
  strategy: "ovr" | "ovo";
}

/** One of the two-class problems into which a strategy splits more classes. */
export interface Part<Details> {
  /** The class whose share `alpha` is. */
  positive: Label;
  /** The class that it was set against; absent where that was all the rest. */
  negative?: Label;
  /** The positive class's share in this problem; absent if the method could not tell. */
  alpha?: number;
  /** The distance at the best mixture, where the method has one. */
  distance?: number;
  /** The method's details for this problem. */
  details?: Details;
}

/** A two-class method's details: its own for two classes, and `parts` for more. */
export type BinaryDetails<Details> = Partial<Details> & { parts?: Part<Details>[] };

/** A two-class method that takes more classes through its `strategy`. */
export type BinaryQuantifier<Options = NoOptions, Details = NoDetails> = Quantifier<
  Options & StrategyOptions,
  BinaryDetails<Details>
>;

/** The positive class's score, in the rows of each side. */
export interface BinaryTraining {
  readonly positives: Sample;
  readonly negatives: Sample;
}

/** What a two-class method finds for one test sample. */
export interface BinarySolution<Details>
  extends Pick<Solution<Details>, "distance" | "details" | "warnings"> {
  /** The positive share, or `undefined` where the method cannot tell the classes apart. */
  alpha: number | undefined;
}

/** A two-class method's mathematics. */
export type BinaryMethod<Options, Details> = (
  training: BinaryTraining,
  options: Readonly<Options>,
) => (test: Sample) => BinarySolution<Details>;

type FitBinary<Details> = (training: BinaryTraining) => (test: Sample) => BinarySolution<Details>;
type Strategy = <Details>(
  training: Training,
  fit: FitBinary<Details>,
) => (test: Sample) => Solution<BinaryDetails<Details>>;

/** The positive share among the training rows. */
export function trainingShare({ positives, negatives }: BinaryTraining): number {
  return positives.total / (positives.total + negatives.total);
}

/** The positive share at which a statistic that is `low` for negatives and `high` for positives is `seen`. */
export function adjustedShare(seen: number, low: number, high: number): number | undefined {
  return Math.abs(high - low) > 1e-12 ? clamp((seen - low) / (high - low), 0, 1) : undefined;
}

function fitAgainstRest<Details>(
  { byClass }: Training,
  fit: FitBinary<Details>,
  k: number,
): (test: Sample) => BinarySolution<Details> {
  const view = (sample: Sample) => column(sample, k);
  const negatives = concatenate(byClass.filter((_, j) => j !== k).map(view));
  const solve = fit({ positives: view(byClass[k]), negatives });
  return (test) => solve(view(test));
}

/** Gathers the two-class solutions under shares that still have to be rescaled. */
function combine<Details>(
  shares: number[],
  solved: (BinarySolution<Details> & Pick<Part<Details>, "positive" | "negative">)[],
): Solution<BinaryDetails<Details>> {
  const warnings = solved.flatMap((part) => part.warnings ?? []);
  const undecided = solved.filter(({ alpha }) => alpha === undefined).length;
  if (undecided > 0 && undecided < solved.length) {
    warnings.push(
      `The classes could not be told apart in ${undecided} of ${solved.length} two-class ` +
        "problems, where the training prevalence stands in.",
    );
  }
  const distances = solved.flatMap(({ distance }) => distance ?? []);
  const parts = solved.map(({ warnings: _, ...part }) => part);
  return {
    prevalence: undecided < solved.length && sum(shares) > 0 ? shares : undefined,
    distance: distances.length > 0 ? sum(distances) / distances.length : undefined,
    details: { parts } as BinaryDetails<Details>,
    warnings,
  };
}

const twoClasses: Strategy = (training, fit) => {
  const solve = fitAgainstRest(training, fit, training.positive);
  return (test) => {
    const { alpha, distance, details, warnings } = solve(test);
    const prevalence = alpha === undefined
      ? undefined
      : training.classes.map((_, k) => k === training.positive ? alpha : 1 - alpha);
    return { prevalence, distance, details: details as BinaryDetails<never>, warnings };
  };
};

const oneVsRest: Strategy = (training, fit) => {
  const { classes, prevalence } = training;
  const solvers = classes.map((_, k) => fitAgainstRest(training, fit, k));
  return (test) => {
    const solved = solvers.map((solve, k) => ({ positive: classes[k], ...solve(test) }));
    return combine(solved.map(({ alpha }, k) => alpha ?? prevalence[k]), solved);
  };
};

/** No row counts less in a pair, so that no class's rows can vanish from one. */
const LEAST_PRESENCE = 1e-6;

/**
 * A sample as one pair of classes sees it. A row counts as much as its scores put it in the pair,
 * which keeps the other classes' rows from passing for either.
 */
function pairView(sample: Sample, negative: number, positive: number): Sample {
  const { values, width } = sample;
  const weights = sample.weights.map((weight, row) =>
    weight * (values[row * width + negative] + values[row * width + positive] + LEAST_PRESENCE)
  );
  return reweight(column(restrictScores(sample, [negative, positive]), 1), weights);
}

const oneVsOne: Strategy = ({ classes, byClass }, fit) => {
  const pairs = classes.flatMap((_, j) => classes.slice(0, j).map((_, i) => ({ i, j })));
  const problems = pairs.map(({ i, j }) => {
    const sides = { negatives: pairView(byClass[i], i, j), positives: pairView(byClass[j], i, j) };
    // A class's rows shrink in the pair's view; dividing by how much turns weight back into rows.
    const rowsPerWeight = [
      byClass[i].total / sides.negatives.total,
      byClass[j].total / sides.positives.total,
    ];
    return { i, j, rowsPerWeight, fallback: trainingShare(sides), solve: fit(sides) };
  });
  return (test) => {
    const shares = classes.map(() => 0);
    const solved = problems.map(({ i, j, rowsPerWeight, fallback, solve }) => {
      const seen = pairView(test, i, j);
      const solution = solve(seen);
      const alpha = solution.alpha ?? fallback;
      shares[i] += (1 - alpha) * seen.total * rowsPerWeight[0];
      shares[j] += alpha * seen.total * rowsPerWeight[1];
      return { positive: classes[j], negative: classes[i], ...solution };
    });
    return combine(shares, solved);
  };
};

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
