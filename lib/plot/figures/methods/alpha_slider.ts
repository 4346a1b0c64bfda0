import { percent } from "../../../display/display.ts";
import type { Axis, Figure, Trace } from "../../figure.ts";
import { axis, framed, shareAxis } from "../frame.ts";
import { shortName } from "../../markup.ts";
import { withSlider } from "../slider.ts";
import { colorOf, INK, MUTED } from "../../style.ts";
import { evenly, guide, line, onRight, spot } from "../traces.ts";
import { scoreAxis, type TwoClasses } from "./class_pair.ts";

/** A method that searches for the positive share α at which a mixture is nearest to the test. */
export interface Matching {
  title: string;
  /** The α that the method finds. */
  best: number;
  distanceName: string;
  distance(alpha: number): number;
  /** The mixture and the test sample, over the scores. */
  picture(alpha: number): Trace[];
  y: Axis;
}

const STEPS = 50;
const NARROW_PANEL_NAME = 14;

/** The colour of a method's answer. */
export const ANSWER = colorOf(3);

/** The axis of α. */
export function alphaAxis({ sides }: TwoClasses, longestName?: number): Axis {
  return shareAxis(`α, the share of ${shortName(sides[1].name, longestName)}`, { range: [0, 1] });
}

/** A line at the true α, if it is known. */
export function truthGuide({ truth }: TwoClasses, top: number): Trace[] {
  return truth === undefined ? [] : [guide("truth", [truth, truth], [0, top], INK)];
}

/** An axis of distances, with room for all of these. */
export function distanceAxis(
  name: string,
  distances: number[],
): Axis & { range: [number, number] } {
  return {
    ...axis(name),
    range: [0, 1.05 * Math.max(0, ...distances.filter(Number.isFinite)) || 1],
  };
}

/** The picture beside the curve of its distance, with a slider for α that starts on the answer. */
export function withAlphaSlider(problem: TwoClasses, matching: Matching): Figure {
  const { title, best, distanceName, distance, picture, y } = matching;
  const start = +best.toFixed(3);
  const alphas = evenly(STEPS).with(Math.round(start * STEPS), start);
  const distances = alphas.map((alpha) => distance(alpha === start ? best : alpha));
  const right = {
    x: alphaAxis(problem, NARROW_PANEL_NAME),
    y: distanceAxis(distanceName, distances),
  };
  const curve = [
    line(undefined, alphas, distances, { line: { color: MUTED, width: 2 } }),
    ...truthGuide(problem, right.y.range[1]),
  ];
  return withSlider("α", alphas, (alpha) => {
    const here = distances[alphas.indexOf(alpha)];
    const verdict = alpha === start ? ", the least" : `; it is least at ${percent(best)}`;
    return framed(
      [...picture(alpha), ...onRight([...curve, spot(undefined, alpha, here, ANSWER)])],
      {
        title,
        subtitle: `At α = ${percent(alpha)} the ${distanceName} is ${here.toFixed(4)}${verdict}.` +
          problem.caution(),
        x: scoreAxis(problem.sides),
        y,
        right,
      },
    );
  }, { start });
}
