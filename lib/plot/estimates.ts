import { counted, quote, unreadable } from "../core/errors.ts";
import { type Estimate, intervalName } from "../core/estimate.ts";
import { type Label, labelRules } from "../core/labels.ts";
import { resolveOptions, type Rules } from "../core/options.ts";
import type { Figure } from "./figure.ts";
import { type Frame, framed, rowAxis, shareAxis, textRule, type TitleOptions } from "./frame.ts";
import { type Named, namedEntries, pick } from "./named.ts";
import { asBands, asDots, rowsHeight, type Series, type Spread } from "./spreads.ts";
import { colorOf, INK } from "./style.ts";
import { guide, points } from "./traces.ts";
import { checkTruth, truthRule } from "./truth.ts";

/** The options of {@linkcode plotEstimates}. */
export interface EstimatesOptions extends TitleOptions {
  /** The true shares, in the order of the estimates' classes, where they are known. */
  truth?: readonly number[];
  /** The classes to draw. Default: all. */
  classes?: readonly Label[];
}

const rules: Rules<EstimatesOptions> = {
  title: textRule,
  truth: truthRule,
  classes: labelRules.classes,
};

/** Past this many estimates, or dots, rows give way to lines. */
const [MOST_ROWS, MOST_DOTS] = [12, 60];
const MOST_TICKS = 8;
const SHARES = { range: [-0.01, 1.01] as [number, number] };

const isEstimate = (value: unknown): value is Estimate =>
  Array.isArray((value as Estimate)?.prevalence) && Array.isArray((value as Estimate).classes);

function readEstimates(given: Parameters<typeof plotEstimates>[0]): [string, Estimate][] {
  const list = isEstimate(given) ? [given] : given;
  const entries = namedEntries(list as Named<Estimate>, "estimates");
  for (const [name, estimate] of entries) {
    if (!isEstimate(estimate)) {
      throw unreadable("estimates", `${quote(name)} is ${quote(estimate)}, not an estimate`);
    }
    const [own, first] = [estimate.classes, entries[0][1].classes];
    if (own.length !== first.length || own.some((label) => !first.includes(label))) {
      throw unreadable(
        "estimates",
        `${quote(name)} has the classes ${quote(own)}, not ${quote(first)}`,
      );
    }
  }
  return Array.isArray(list) ? entries.map(([, estimate]) => [estimate.method, estimate]) : entries;
}

function shareOf({ classes, prevalence, interval }: Estimate, label: Label): Spread {
  const k = classes.indexOf(label);
  return { value: prevalence[k], low: interval?.low[k], high: interval?.high[k] };
}

/** An axis that names as many of the rows as have room. */
function sequenceAxis(rows: string[]): Frame["x"] {
  const { tickvals, ticktext } = rowAxis(rows);
  const longest = ticktext!.reduce((most, text) => Math.max(most, text.length), 0);
  const stride = Math.ceil(
    rows.length / Math.max(2, Math.min(MOST_TICKS, Math.floor(70 / longest))),
  );
  const kept = <T>(all: T[]) => all.filter((_, row) => row % stride === 0);
  return { tickvals: kept(tickvals!), ticktext: kept(ticktext!), range: [-0.5, rows.length - 0.5] };
}

function subtitleOf(estimates: Estimate[], shape: string): string {
  const levels = new Set(estimates.filter(({ interval }) => interval).map(({ level }) => level));
  const warned = estimates.filter(({ warnings }) => warnings?.length > 0).length;
  return [
    levels.size > 0 &&
    `${shape} show the ${intervalName(levels.size === 1 ? [...levels][0] : undefined)}.`,
    warned > 0 && `${counted(warned, "estimate has", "estimates have")} warnings.`,
  ].filter(Boolean).join(" ");
}

/**
 * Estimated shares with their intervals. One estimate gets a row for each class; a list gets a row
 * for each method, and named estimates one for each name. More than twelve, such as one a day,
 * become a line for each class.
 *
 * @example
 * ```ts
 * import { cc, hdy, moss } from "@prevalence/quantify";
 * import { plotEstimates } from "@prevalence/quantify/plot";
 *
 * const { scores, labels } = moss(1000, 0.5, 0.5);
 * const test = moss(500, 0.2, 0.5, { seed: 1 }).scores;
 * plotEstimates([cc(scores, labels, test), hdy(scores, labels, test)], { truth: [0.8, 0.2] });
 * ```
 */
export function plotEstimates(
  estimates: Estimate | readonly Estimate[] | Named<Estimate>,
  options?: EstimatesOptions,
): Figure {
  const { title, truth, classes: chosen } = resolveOptions("plotEstimates", rules, options);
  const entries = readEstimates(estimates);
  const all = entries.map(([, estimate]) => estimate);
  const classes = pick("classes", chosen, all[0].classes);
  checkTruth(truth, all[0].classes);
  const trueShares = truth ? classes.map((label) => truth[all[0].classes.indexOf(label)]) : [];
  const single = isEstimate(estimates);
  const rows = single ? classes.map(String) : entries.map(([name]) => name);
  const series: Series[] = single
    ? [{ name: all[0].method, look: 0, values: classes.map((label) => shareOf(all[0], label)) }]
    : classes.map((label) => ({
      name: String(label),
      look: all[0].classes.indexOf(label),
      values: all.map((own) => shareOf(own, label)),
    }));
  const ends = [-0.5, rows.length - 0.5];
  const truthName = (at: number) =>
    classes.length > 3 && at > 0
      ? undefined
      : classes.length > 1
      ? `true share of ${classes[at]}`
      : "true share";
  const heading = title ?? "Estimated prevalence";

  if (!single && (rows.length > MOST_ROWS || rows.length * series.length > MOST_DOTS)) {
    const guides = trueShares.map((share, at) =>
      guide(truthName(at), ends, [share, share], colorOf(series[at].look))
    );
    return framed([
      ...asBands(series.map((own) => ({ ...own, x: [...rows.keys()], places: rows }))),
      ...guides,
    ], {
      title: heading,
      subtitle: subtitleOf(all, "Bands"),
      x: sequenceAxis(rows),
      y: shareAxis("prevalence", { rangemode: "tozero" }),
    });
  }
  const guides = single && truth
    ? [
      points("true share", trueShares, [...rows.keys()], {
        marker: { color: INK, size: 7, symbol: "diamond" },
      }),
    ]
    : trueShares.map((share, at) =>
      guide(truthName(at), [share, share], ends, colorOf(series[at].look))
    );
  return framed([...asDots(rows, series), ...guides], {
    title: heading,
    subtitle: subtitleOf(all, "Bars"),
    x: shareAxis(
      "prevalence",
      series.length > 1 || rows.length < 4 ? SHARES : { rangemode: "tozero" },
    ),
    y: rowAxis(rows),
    height: rowsHeight(rows.length, series.length),
  });
}
