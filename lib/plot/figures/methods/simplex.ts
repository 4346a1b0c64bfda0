import { percent } from "../../../display/display.ts";
import { QuantifyError } from "../../../core/errors.ts";
import type { Label } from "../../../core/labels.ts";
import { resolveOptions } from "../../../core/options.ts";
import { fitPacked } from "../../../core/quantifier.ts";
import { type Sample, selectRows, toRows } from "../../../core/sample.ts";
import type { Scores, TestScores } from "../../../core/rows.ts";
import { packTest, packTraining, type Training } from "../../../core/training.ts";
import { fitDensities } from "../../../primitives/kde/densities.ts";
import { type KdeOptions, kdeRules } from "../../../primitives/kde/options.ts";
import { kdeyML } from "../../../quantifiers/density/kdey_ml.ts";
import { ANSWER } from "./alpha_slider.ts";
import type { Axis, Figure, Trace } from "../../figure.ts";
import { framed } from "../frame.ts";
import { className, literal } from "../../markup.ts";
import { colorOf, faded, INK, MUTED } from "../../style.ts";
import { evenly, line, onRight, points, spot } from "../traces.ts";
import { checkTruth } from "../truth.ts";
import { cautionOf, checkHasRows, type MethodPlotOptions, methodRules } from "./class_pair.ts";

/** The options of {@linkcode plotSimplex}: `bandwidth` and `kernel` are those of `kdeyML`. */
export interface SimplexPlotOptions
  extends Omit<MethodPlotOptions, "positive">, Partial<KdeOptions> {}

const { positive: _, ...ownRules } = methodRules;
const rules = { ...kdeRules, ...ownRules };

const HEIGHT = Math.sqrt(3) / 2;
const MOST_POINTS = 150;
const RAYS = 72;

/** The powers of ten by which the likelihood has fallen at each ring. */
const RINGS = [1, 3, 9];

/** Three shares as a point of the triangle whose corners are the pure classes. */
function project(rows: readonly (readonly number[])[]): [number[], number[]] {
  return [rows.map((row) => row[1] + row[2] / 2), rows.map((row) => row[2] * HEIGHT)];
}

/** Rows from all through the sample, few enough to tell apart. */
function thinned(sample: Sample): number[][] {
  const length = Math.min(sample.rows, MOST_POINTS);
  return toRows(
    selectRows(sample, Array.from({ length }, (_, i) => Math.floor(i * sample.rows / length))),
  );
}

function triangle(classes: readonly Label[], caption: string): Trace[] {
  const text = [...classes.map((label) => literal(className(label, 20))), `<b>${caption}</b>`];
  return [
    line(undefined, [0, 1, 0.5, 0], [0, 0, HEIGHT, 0], {
      line: { color: MUTED, width: 1 },
      hoverinfo: "skip",
    }),
    line(undefined, [0.05, 0.95, 0.5, 0.5], [-0.06, -0.06, HEIGHT + 0.06, -0.17], {
      mode: "text",
      text,
      hoverinfo: "skip",
      cliponaxis: false,
    }),
  ];
}

/** The test rows' log-likelihood under a mixture, up to a constant. */
function logLikelihoodOf(
  { byClass }: Training,
  test: Sample,
  options: KdeOptions,
): (shares: number[]) => number {
  const { values } = fitDensities(byClass, options)(test);
  return ([first, second, third]) => {
    let total = 0;
    for (let row = 0, at = 0; row < test.rows; row++, at += 3) {
      const density = first * values[at] + second * values[at + 1] + third * values[at + 2];
      // The floor makes a row that no class reaches a constant.
      total += test.weights[row] * Math.log(Math.max(density, Number.MIN_VALUE));
    }
    return total;
  };
}

/** Where a concave function has fallen by `drop` from its peak, or the simplex ends, all around. */
function ring(height: (shares: number[]) => number, peak: number[], drop: number): number[][] {
  const level = height(peak) - drop;
  return evenly(RAYS).map((turn) => {
    const direction = [0, 1, 2].map((k) => Math.cos(2 * Math.PI * (turn + k / 3)));
    const along = (reach: number) => peak.map((share, k) => share + reach * direction[k]);
    const edge = Math.min(
      ...peak.map((share, k) => direction[k] < -1e-9 ? -share / direction[k] : Infinity),
    );
    let [inside, outside] = [0, edge];
    while (outside - inside > 1e-4) {
      const middle = (inside + outside) / 2;
      if (height(along(middle)) >= level) inside = middle;
      else outside = middle;
    }
    return along(inside);
  });
}

/**
 * KDEy-ML with three classes. On the left, up to 150 score rows of each class and of the test
 * sample, in the triangle of all possible rows. On the right, the triangle of all possible
 * prevalences, with rings of equal likelihood around the estimate.
 *
 * @example
 * ```ts
 * import { plotSimplex } from "@prevalence/quantify/plot";
 *
 * const scores = [[0.8, 0.1, 0.1], [0.2, 0.7, 0.1], [0.1, 0.3, 0.6]];
 * plotSimplex(scores, ["a", "b", "c"], [[0.7, 0.2, 0.1], [0.1, 0.2, 0.7]], { bandwidth: 0.2 });
 * ```
 */
export function plotSimplex(
  scoresTrain: Scores,
  labels: ArrayLike<Label>,
  scoresTest: TestScores,
  options?: SimplexPlotOptions,
): Figure {
  const { title, truth, classes: given, ...kernel } = resolveOptions<
    SimplexPlotOptions & KdeOptions
  >(
    "plotSimplex",
    rules,
    options,
  );
  const training = packTraining(scoresTrain, labels, { classes: given });
  const { classes, byClass } = training;
  if (classes.length !== 3) {
    throw new QuantifyError(
      `Cannot draw a simplex of ${classes.length} classes: it takes three; see plotDensities`,
    );
  }
  checkHasRows(training, classes.keys());
  checkTruth(truth, classes);
  const test = packTest(training, scoresTest);
  const { prevalence, warnings } = fitPacked(kdeyML.with(kernel), training)(test);
  const logLikelihood = logLikelihoodOf(training, test, kernel);

  const cloud = (name: string, sample: Sample, color: string, size: number) =>
    points(name, ...project(thinned(sample)), { marker: { color, size }, hoverinfo: "skip" });
  const inWords = (shares: readonly number[]) => shares.map(percent).join(", ");
  const answer = (
    name: string,
    shares: readonly number[],
    color: string,
    symbol?: "diamond",
  ): Trace => {
    const [[x], [y]] = project([shares]);
    return { ...spot(name, x, y, color, symbol), hovertext: [inWords(shares)], hoverinfo: "text" };
  };
  const rings = RINGS.map((power, at) =>
    line(undefined, ...project(ring(logLikelihood, prevalence, power * Math.LN10)), {
      line: { color: faded(ANSWER, 0.9 - 0.25 * at), width: 1.5 },
      hoverinfo: "skip",
    })
  );
  const [x, y]: Axis[] = [{ visible: false, range: [-0.15, 1.15] }, {
    visible: false,
    range: [-0.2, 0.98],
  }];
  return framed([
    ...triangle(classes, "scores"),
    ...byClass.map((sample, k) => cloud(className(classes[k]), sample, faded(colorOf(k), 0.55), 8)),
    cloud("test sample", test, INK, 3),
    ...onRight([
      ...triangle(classes, "prevalences"),
      ...rings,
      ...(truth ? [answer("truth", truth, INK, "diamond")] : []),
      answer("estimate", prevalence, ANSWER),
    ]),
  ], {
    title: title ?? "Three classes on the simplex",
    subtitle: `The estimate is ${inWords(prevalence)}. At the rings the likelihood has fallen ` +
      `10, 10³ and 10⁹ times.${cautionOf(warnings)}`,
    x,
    y,
    right: { x, y, from: 0.555 },
    width: 840,
    height: 304,
  });
}
