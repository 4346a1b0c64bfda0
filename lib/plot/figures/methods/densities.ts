import { percent } from "../../../display/display.ts";
import type { Label } from "../../../core/labels.ts";
import { listOf, resolveOptions, type Rules } from "../../../core/options.ts";
import { isQuantifier, labelOptionsOf, type Quantifier } from "../../../core/quantifier.ts";
import { type Sample, toRows } from "../../../core/sample.ts";
import { withComplement } from "../../../core/scores.ts";
import { sum } from "../../../core/statistics.ts";
import type { Scores, TestScores } from "../../../core/rows.ts";
import { kde } from "../../../primitives/kde/kde.ts";
import { bandwidthRule, type KdeOptions } from "../../../primitives/kde/options.ts";
import { kdeyML } from "../../../quantifiers/density/kdey_ml.ts";
import { ANSWER } from "./alpha_slider.ts";
import type { Figure } from "../../figure.ts";
import { axis, framed, shareAxis } from "../frame.ts";
import { shortName } from "../../markup.ts";
import { withSlider } from "../slider.ts";
import { faded, INK, MUTED } from "../../style.ts";
import { evenly, guide, line, onRight, spot } from "../traces.ts";
import {
  type MethodPlotOptions,
  methodRules,
  mix,
  partName,
  readTwoClasses,
  scoreAxis,
} from "./class_pair.ts";

/** The options of {@linkcode plotDensities}. */
export interface DensitiesPlotOptions extends MethodPlotOptions {
  /**
   * `kdeyML` (default), `kdeyHD` or `kdeyCS`, with any options. The slider starts at its bandwidth.
   */
  quantifier?: Quantifier;
  /** The slider's values. Default: ten from 0.01 to 0.5, and the quantifier's own. */
  bandwidths?: readonly number[];
}

type Settings =
  & DensitiesPlotOptions
  & Required<Pick<DensitiesPlotOptions, "quantifier" | "bandwidths">>;

const rules: Rules<Settings> = {
  quantifier: {
    default: kdeyML,
    expected: "kdeyML, kdeyHD or kdeyCS",
    accepts: (value) =>
      isQuantifier(value) && value.input === "scores" && "bandwidth" in value.options,
  },
  bandwidths: listOf([0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5], bandwidthRule),
  ...methodRules,
};

const SCORES = evenly(200);

/**
 * KDEy sees a score s as the point (1 − s, s). This is its density along that line, scaled to
 * integrate to 1 over s.
 */
function densityOf(sample: Sample, options: KdeOptions & { bandwidth: number }): number[] {
  const onLine = (scores: number[]) => scores.map((score) => [1 - score, score]);
  const step = options.bandwidth / 50;
  const around = Array.from({ length: 1000 }, (_, i) => (i - 499.5) * step);
  const mass = step * sum(kde(onLine([0]), options).density(onLine(around)));
  const scores = toRows(withComplement(sample, 1));
  return kde({ scores, weights: sample.weights }, options).density(onLine(SCORES)).map((density) =>
    density / mass
  );
}

/**
 * KDEy at work: the classes' kernel densities, mixed in the estimated shares, under the test
 * sample's density; beside them, the estimate at each bandwidth. A slider moves the bandwidth.
 *
 * @example
 * ```ts
 * import { kdeyHD, moss } from "@prevalence/quantify";
 * import { plotDensities } from "@prevalence/quantify/plot";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.3);
 * plotDensities(scores, labels, moss(500, 0.7, 0.3, { seed: 1 }).scores, { quantifier: kdeyHD });
 * ```
 */
export function plotDensities(
  scoresTrain: Scores,
  labels: ArrayLike<Label>,
  scoresTest: TestScores,
  options?: DensitiesPlotOptions,
): Figure {
  const own = resolveOptions("plotDensities", rules, options);
  const { quantifier, title = `Kernel densities under ${quantifier.name}` } = own;
  const problem = readTwoClasses(scoresTrain, labels, scoresTest, {
    ...labelOptionsOf(quantifier),
    ...own,
  });
  const { sides, test, truth } = problem;
  const { kernel = "gaussian", bandwidth: configured } = quantifier.options;
  const extra = !options?.bandwidths && typeof configured === "number" ? [configured] : [];
  const bandwidths = [...new Set([...own.bandwidths, ...extra])].sort((a, b) => a - b);
  const alphas = bandwidths.map((bandwidth) =>
    problem.solve(quantifier.with({ bandwidth })).prevalence[1]
  );

  const places = [...bandwidths.keys()];
  const ends: [number, number] = [-0.5, places.length - 0.5];
  const tickvals = places.filter((place) => place % Math.ceil(places.length / 4) === 0);
  const near = [...alphas, truth ?? alphas[0]];
  const right = {
    x: axis("bandwidth", {
      range: ends,
      tickvals,
      ticktext: tickvals.map((place) => `${bandwidths[place]}`),
    }),
    y: shareAxis(`estimated share of ${shortName(sides[1].name, 20)}`, {
      range: [Math.max(0, Math.min(...near) - 0.1), Math.min(1, Math.max(...near) + 0.1)],
    }),
  };
  const hovertext = bandwidths.map((bandwidth, place) => `${bandwidth}: ${percent(alphas[place])}`);
  const estimates = [
    line(undefined, places, alphas, {
      line: { color: MUTED, width: 2 },
      hovertext,
      hoverinfo: "text",
    }),
    ...(truth === undefined ? [] : [guide("truth", ends, [truth, truth], INK)]),
  ];
  return withSlider("bandwidth", bandwidths, (bandwidth) => {
    const place = bandwidths.indexOf(bandwidth);
    const alpha = alphas[place];
    const densities = sides.map(({ scores }) => densityOf(scores, { kernel, bandwidth }));
    const tops = [densities[0].map((density) => (1 - alpha) * density), mix(densities, alpha)];
    const layers = sides.map((side, at) =>
      line(partName(side, at), SCORES, tops[at], {
        line: { width: 0 },
        fill: at === 0 ? "tozeroy" : "tonexty",
        fillcolor: faded(side.color, 0.85),
      })
    );
    return framed([
      ...layers,
      line("test sample", SCORES, densityOf(test, { kernel, bandwidth }), {
        line: { color: INK, width: 2 },
      }),
      ...onRight([...estimates, { ...spot(undefined, place, alpha, ANSWER), hoverinfo: "skip" }]),
    ], {
      title,
      subtitle: `At a bandwidth of ${bandwidth} the estimate is α = ${percent(alpha)}.` +
        problem.caution(),
      x: scoreAxis(sides),
      y: axis("density", { rangemode: "tozero" }),
      right,
    });
  }, { start: bandwidths.includes(configured) ? configured : undefined });
}
