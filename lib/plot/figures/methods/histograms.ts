import { type Rule, wholeNumber } from "../../../core/options.ts";
import type { Sample } from "../../../core/sample.ts";
import { histogram } from "../../../primitives/histogram.ts";
import { moss } from "../../../primitives/moss.ts";
import type { Axis, Trace } from "../../figure.ts";
import { shareAxis } from "../frame.ts";
import { faded } from "../../style.ts";
import { bars, outline } from "../traces.ts";
import { partName, readTraining, type Sides, sidesOf } from "./class_pair.ts";

const MOSS_ROWS = 10_000;

/** The rule of a figure's number of bins; more would be thinner than a pixel or two. */
export const binCountRule = (fallback: number): Rule<number> => wholeNumber(fallback, 2, 200);

/** The share of a sample in each bin. */
export function binned({ values, weights }: Sample, bins: number, smoothing = false): number[] {
  return histogram({ scores: values, weights }, bins, { smoothing });
}

/** An axis with room for all these histograms, so that it holds still under a slider. */
export function heightAxis(histograms: number[][]): Axis {
  const top = Math.max(...histograms.map((shares) => Math.max(...shares)));
  return shareAxis("share of rows", { range: [0, 1.05 * top] });
}

/** The two sides' histograms, scaled and to be stacked, under the outline of the test's. */
export function mixtureTraces(
  sides: Sides,
  histograms: number[][],
  test: number[],
  alpha: number,
): Trace[] {
  const parts = sides.map((side, at) => {
    const heights = histograms[at].map((share) => share * (at === 1 ? alpha : 1 - alpha));
    return bars(partName(side, at), heights, faded(side.color, 0.85));
  });
  return [...parts, outline("test sample", test)];
}

/** The two classes of the MoSS model with the merging factor `m`. */
export function mossSides(m: number): Sides {
  const { scores, labels } = moss(MOSS_ROWS, 0.5, m, { draws: "quantiles" });
  return sidesOf(readTraining(scores, labels.map((label) => label ? "positive" : "negative"), {}));
}
