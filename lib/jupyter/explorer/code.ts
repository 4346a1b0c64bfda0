import { printable } from "../../display/view.ts";
import type { LabelOptions } from "../../core/labels.ts";
import { isQuantifier, type Quantifier } from "../../core/quantifier.ts";
import { defaultsOf } from "./methods.ts";

/** A value as source code. An object's entries that are `undefined` are left out. */
export function toCode(value: unknown): string {
  if (isQuantifier(value)) {
    const options = toCode(changedOptions(value));
    return options === "{}" ? value.name : `${value.name}.with(${options})`;
  }
  if (Array.isArray(value)) return `[${value.map(toCode).join(", ")}]`;
  if (typeof value !== "object" || !value) return printable(String(JSON.stringify(value)));
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  if (entries.length === 0) return "{}";
  return `{ ${entries.map(([name, entry]) => `${name}: ${toCode(entry)}`).join(", ")} }`;
}

function changedOptions({ name, options }: Quantifier): object {
  const defaults = defaultsOf(name).options;
  const changed = Object.entries(options).filter(([key, value]) =>
    toCode(value) !== toCode(defaults[key])
  );
  // A quantifier keeps one bin count as a list, but is usually given the number.
  return Object.fromEntries(
    changed.map((
      [key, value],
    ) => [key, key === "bins" && options.bins.length === 1 ? options.bins[0] : value]),
  );
}

/** A call of a function, without its last argument if that is empty options. */
export function callCode(name: string, leading: string[], options: object): string {
  return `${name}(${[...leading, toCode(options)].filter((code) => code !== "{}").join(", ")})`;
}

/** The call that runs a quantifier on the test scores of this name. */
export function estimateCode(quantifier: Quantifier, test: string, labels: LabelOptions): string {
  const options = { ...changedOptions(quantifier), ...labels };
  return callCode(quantifier.name, ["scoresTrain", "labels", test], options);
}
