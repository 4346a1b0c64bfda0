import { counted, quote, unreadable } from "../../../core/errors.ts";
import { assumptionNote, type Estimate, intervalName } from "../../../core/estimate.ts";
import { arePeriods } from "../../../core/group_order.ts";
import { type Label, labelRules } from "../../../core/labels.ts";
import { resolveOptions, type Rules } from "../../../core/options.ts";
import type { Figure, Trace } from "../../figure.ts";
import { type Frame, framed, rowAxis, shareAxis, textRule, type TitleOptions } from "../frame.ts";
import { className } from "../../markup.ts";
import { type Named, namedEntries, pick } from "../named_values.ts";
import { asBands, asDots, rowsHeight, type Series, type Spread } from "./spreads.ts";
import { colorOf, INK, placeOf } from "../../style.ts";
import { guide, points } from "../traces.ts";
import { checkTruth, truthRule } from "../truth.ts";

/** The options of {@linkcode plotEstimates}. */
export interface EstimatesPlotOptions extends TitleOptions {
  /** The true shares, in the order of the estimates' classes, where they are known. */
  truth?: readonly number[];
  /** The classes to draw. Default: all. */
  classes?: readonly Label[];
}

const rules: Rules<EstimatesPlotOptions> = {
  title: textRule,
  truth: truthRule,
  classes: labelRules.classes,
};

/** Past this many estimates, or dots, rows give way to lines. */
const [MOST_ROWS, MOST_DOTS] = [12, 60];
const MOST_TICKS = 8;
const MOST_NOTES = 4;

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

function inRows(
  rows: string[],
  series: Series[],
  truth: Trace[],
  words: Pick<Frame, "title" | "subtitle" | "note">,
): Figure {
  const traces = [...asDots(rows, series), ...truth];
  const largest = Math.max(...traces.flatMap(({ x }) => x).map(Number));
  const top = Math.min(1, 1.15 * (largest > 1e-7 ? largest : 0.01));
  return framed(traces, {
    ...words,
    x: shareAxis("prevalence", { range: [-0.01 * top, 1.01 * top] }),
    y: rowAxis(rows),
    height: rowsHeight(rows.length, series.length),
  });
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

/** What the intervals assume; by method, where they differ. */
function assumptionsOf(estimates: Estimate[]): string {
  const bounded = estimates.filter(({ assumes }) => assumes);
  const differ = bounded.some(({ assumes }) => assumes !== bounded[0].assumes);
  const notes = bounded.map((own) =>
    differ ? `That of ${own.method} assumes that ${own.assumes}.` : assumptionNote(own)
  );
  return [...new Set(notes)].slice(0, MOST_NOTES).join(" ");
}

/**
 * Estimated shares with their intervals. One estimate gets a row for each class; a list gets a row
 * for each method, and named estimates one for each name. Periods, such as days, and any more
 * than twelve become a line with a band for each class.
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
  options?: EstimatesPlotOptions,
): Figure {
  const { title, truth, classes: chosen } = resolveOptions("plotEstimates", rules, options);
  const entries = readEstimates(estimates);
  const all = entries.map(([, estimate]) => estimate);
  const classes = pick("classes", chosen, all[0].classes);
  checkTruth(truth, all[0].classes);
  const trueShares = truth ? classes.map((label) => truth[all[0].classes.indexOf(label)]) : [];
  const frame = { title: title ?? "Estimated prevalence", note: assumptionsOf(all) };

  if (isEstimate(estimates)) {
    const rows = classes.map((label) => className(label));
    const values = classes.map((label) => shareOf(estimates, label));
    const marker = { color: INK, size: 7, symbol: "diamond" } as const;
    const known = truth ? [points("true share", trueShares, [...rows.keys()], { marker })] : [];
    const series = [{ name: estimates.method, look: 0, values }];
    return inRows(rows, series, known, { ...frame, subtitle: subtitleOf(all, "Bars") });
  }
  const rows = entries.map(([name]) => name);
  const series = classes.map((label) => ({
    name: className(label),
    look: placeOf(label, all[0].classes, classes),
    values: all.map((estimate) => shareOf(estimate, label)),
  }));
  const isTimeSeries = rows.length > 2 && arePeriods(rows);
  const asRows = !isTimeSeries && rows.length <= MOST_ROWS &&
    rows.length * series.length <= MOST_DOTS;
  const guides = trueShares.map((share, at) => {
    const [level, ends] = [[share, share], [-0.5, rows.length - 0.5]];
    const name = at === 0 ? "true share" : undefined;
    return guide(name, asRows ? level : ends, asRows ? ends : level, colorOf(series[at].look));
  });
  if (asRows) return inRows(rows, series, guides, { ...frame, subtitle: subtitleOf(all, "Bars") });
  const curves = series.map((own) => ({ ...own, x: [...rows.keys()], places: rows }));
  return framed([...asBands(curves), ...guides], {
    ...frame,
    subtitle: subtitleOf(all, "Bands"),
    x: sequenceAxis(rows),
    y: shareAxis("prevalence", { rangemode: "tozero" }),
  });
}
