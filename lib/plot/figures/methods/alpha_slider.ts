import { percent } from "../../../display/display.ts";
import { between, optional, type Rules } from "../../../core/options.ts";
import type { Axis, Figure, Trace } from "../../figure.ts";
import { axis, framed, shareAxis } from "../frame.ts";
import { shortName } from "../../markup.ts";
import { withSlider } from "../slider.ts";
import { colorOf, INK, MUTED } from "../../style.ts";
import { evenly, guide, line, onRight, spot } from "../traces.ts";
import { type MethodPlotOptions, methodRules, scoreAxis, type TwoClasses } from "./class_pair.ts";

/** The options of the figures that have a slider for the share α. */
export interface AlphaPlotOptions extends MethodPlotOptions {
  /** The α at which the slider starts, and which the static SVG shows. Default: the best one. */
  start?: number;
}

/** The rules of {@linkcode AlphaPlotOptions}. */
export const alphaRules: Rules<AlphaPlotOptions> = {
  ...methodRules,
  start: optional(between(0, 0, 1)),
};

/** A method that searches for the positive share α at which a mixture is nearest to the test. */
export interface Matching {
  title: string;
  /** The α that the method finds. */
  best: number;
  distanceName: string;
  distance(alpha: number): number;
  /** Whether the distance has no natural zero, as a log-likelihood has none. */
  relative?: boolean;
  /** The mixture and the test sample, over the scores. */
  picture(alpha: number): Trace[];
  y: Axis;
}

const CURVE_STEPS = 50;

/** Plotly labels as many steps as have room, and with these the labels are round. */
const SLIDER_STEPS = 20;
const NARROW_PANEL_NAME = 14;

/** The colour of a method's answer. */
export const ANSWER = colorOf(3);

/** The axis of α. */
export function alphaAxis({ sides }: TwoClasses, longestName?: number): Axis {
  return shareAxis(`α, the share of ${shortName(sides[1].name, longestName)}`, { range: [0, 1] });
}

/** A line at the true α, if it is known. */
export function truthGuide({ truth }: TwoClasses, ends: [number, number]): Trace[] {
  return truth === undefined ? [] : [guide("truth", [truth, truth], ends, INK)];
}

/** An axis of distances, with room for all of these. It starts at 0, unless they are `relative`. */
export function distanceAxis(
  name: string,
  distances: number[],
  relative = false,
): Axis & { range: [number, number] } {
  const finite = distances.filter(Number.isFinite);
  const least = relative && finite.length > 0 ? Math.min(...finite) : 0;
  const span = Math.max(least, ...finite) - least || 1;
  return { ...axis(name), range: [least - (relative ? 0.05 * span : 0), least + 1.05 * span] };
}

/** A distance as a subtitle gives it. */
export function distanceText(distance: number): string {
  return Number.isFinite(distance) ? distance.toFixed(4) : "infinite";
}

/** Draws the picture at any α, beside the curve of its distance. `marks` go under that curve. */
export function matchingFrames(
  problem: TwoClasses,
  { title, best, distanceName, distance, relative, picture, y }: Matching,
  marks: Trace[] = [],
): (alpha: number) => Figure {
  const alphas = [...evenly(CURVE_STEPS), best].sort((first, second) => first - second);
  const distances = alphas.map((alpha) => distance(alpha));
  const right = {
    x: alphaAxis(problem, NARROW_PANEL_NAME),
    // A likelihood can vanish at an end, which would flatten the rest of its curve.
    y: distanceAxis(distanceName, relative ? distances.slice(1, -1) : distances, relative),
  };
  const curve = [
    ...marks,
    line(undefined, alphas, distances, { line: { color: MUTED, width: 2 } }),
    ...truthGuide(problem, right.y.range),
  ];
  return (alpha) => {
    const here = distance(alpha);
    const verdict = alpha === best ? ", the least" : `; it is least at ${percent(best)}`;
    const marker = spot(undefined, alpha, Math.min(here, right.y.range[1]), ANSWER);
    return framed(
      [...picture(alpha), ...onRight([...curve, marker])],
      {
        title,
        subtitle: `At α = ${percent(alpha)} the ${distanceName} is ${distanceText(here)}` +
          `${verdict}.${problem.caution()}`,
        x: scoreAxis(problem.sides),
        y,
        right,
      },
    );
  };
}

/** The picture beside the curve of its distance, with a slider for α that has a step at the best. */
export function withAlphaSlider(
  problem: TwoClasses,
  matching: Matching,
  { title = matching.title, start }: AlphaPlotOptions,
): Figure {
  const best = +matching.best.toFixed(3);
  const grid = evenly(SLIDER_STEPS).with(Math.round(best * SLIDER_STEPS), best);
  const alphas = [...new Set([...grid, start ?? best])].sort((first, second) => first - second);
  const frameAt = matchingFrames(problem, { ...matching, title });
  return withSlider("α", alphas, (alpha) => frameAt(alpha === best ? matching.best : alpha), {
    start: start ?? best,
  });
}
