import type { BinaryDetails } from "../../quantifiers/binary/strategies.ts";
import type { Trace } from "../../plot/figure.ts";
import { ANSWER, distanceText } from "../../plot/figures/methods/alpha_slider.ts";
import {
  inWords,
  LIKELIHOOD_RINGS,
  likelihoodRises,
  rings,
  sharesAt,
  simplexLine,
  simplexSpot,
  twoTriangles,
} from "../../plot/figures/methods/simplex.ts";
import { colorOf, INK } from "../../plot/style.ts";
import { namedObjective, type Picture, type Solved } from "./picture.ts";

const DISTANCE_RISES = [0.001, 0.01, 0.1];

/** Green is the third class's here. */
const ESTIMATE = colorOf(4);

/** For each class, the line of all shares that agree with its one-vs-rest answer. */
function oneVsRestLines({ result }: Solved): Trace[] {
  const { parts = [] } = result.details as BinaryDetails<unknown>;
  return parts.flatMap(({ alpha, negative }, k) => {
    if (alpha === undefined || negative !== undefined) return [];
    const ends = [[1 - alpha, 0], [0, 1 - alpha]].map((others) => others.toSpliced(k, 0, alpha));
    return [simplexLine(ends, colorOf(k))];
  });
}

/** The picture of three classes: their scores in one triangle, and their shares in another. */
export function simplexPicture(solved: Solved): Picture {
  const { quantifier, training, test, truth, result: { prevalence } } = solved;
  const answers = [
    ...(truth ? [simplexSpot("truth", truth, INK, "diamond")] : []),
    simplexSpot("estimate", prevalence, ESTIMATE, "diamond"),
  ];
  const joint = namedObjective(solved);
  if (!joint) {
    const lines = oneVsRestLines(solved);
    const subtitle = lines.length > 0
      ? "Each line holds one class's answer against the rest. The estimate rescales them to sum to 1."
      : `The estimate is ${inWords(prevalence)}.`;
    const figure = twoTriangles(training, test, [...lines, ...answers], { subtitle });
    return { figureAt: () => figure };
  }
  const { name, objective } = joint;
  const isLikelihood = quantifier.name === "kdeyML";
  const contours = rings(
    objective,
    prevalence,
    isLikelihood ? likelihoodRises(test) : DISTANCE_RISES,
  );
  return {
    figureAt: (mixture) =>
      twoTriangles(training, test, [
        ...contours,
        ...answers,
        simplexSpot("mixture", mixture, ANSWER),
      ], {
        subtitle: `At ${inWords(mixture)} the ${name} is ${distanceText(objective(mixture))}; ` +
          `the least is ${distanceText(objective(prevalence))}.`,
      }),
    best: prevalence,
    note: isLikelihood
      ? LIKELIHOOD_RINGS
      : `At the rings the distance has risen by ${DISTANCE_RISES.join(", then ")}.`,
    mixtureAt: (_, x, y) => sharesAt(x, y),
  };
}
