import { quote, unreadable } from "../core/errors.ts";
import type { Figure } from "./figure.ts";

/** Refuses what is not a figure, such as the result that was meant to be drawn. */
export function checkFigure(figure: Figure, argument = "figure"): void {
  if (Array.isArray(figure?.data) && figure.layout?.xaxis && figure.layout.margin) return;
  throw unreadable(argument, `expected what a plot function returns, not ${quote(figure)}`);
}
