import { QuantifyError, quote, unreadable } from "../core/errors.ts";
import type { LabelOptions } from "../core/labels.ts";
import { isQuantifier, labelOptionsOf, type Quantifier } from "../core/quantifier.ts";

/** The quantifiers to compare: one, a list, or an object that gives each a name. */
export type Quantifiers = Quantifier | readonly Quantifier[] | Readonly<Record<string, Quantifier>>;

/** A quantifier under its name in a report. */
export interface NamedMethod {
  readonly name: string;
  readonly quantifier: Quantifier;
}

/** An option's value, in full and on one line. */
export function writeValue(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(writeValue).join(", ")}]`;
  return typeof value === "function" ? value.name || "function" : String(value);
}

/** Options as `name=value, name=value`. */
export function writeOptions(options: Readonly<Record<string, unknown>>): string {
  return Object.entries(options).map(([name, value]) => `${name}=${writeValue(value)}`).join(", ");
}

/** A quantifier's name, with the options that set it apart from its namesakes among `all`. */
function distinctiveName(quantifier: Quantifier, all: readonly Quantifier[]): string {
  const namesakes = all.filter(({ name }) => name === quantifier.name);
  const written = ({ options }: Quantifier, key: string) =>
    isQuantifier(options[key])
      ? distinctiveName(options[key], namesakes.map((q) => q.options[key]).filter(isQuantifier))
      : writeValue(options[key]);
  const differences = Object.keys(quantifier.options)
    .map((key) => [key, written(quantifier, key)])
    .filter(([key, own]) => namesakes.some((other) => written(other, key) !== own));
  if (differences.length === 0) return quantifier.name;
  return `${quantifier.name}(${writeOptions(Object.fromEntries(differences))})`;
}

/** The same names, with a number after each that has come before. */
export function numberRepeats(names: readonly string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let unique = name;
    for (let count = 2; taken.has(unique); count++) unique = `${name} #${count}`;
    taken.add(unique);
    return unique;
  });
}

/** Checks the quantifiers and gives each a name of its own. */
export function nameMethods(given: Quantifiers): NamedMethod[] {
  const collection = isQuantifier(given) ? [given] : given;
  const entries = typeof collection === "object" ? Object.entries(collection ?? {}) : [];
  if (entries.length === 0) {
    throw unreadable("quantifiers", `expected a list such as [cc, hdy], not ${quote(given)}`);
  }
  for (const [key, value] of entries) {
    if (isQuantifier(value)) continue;
    throw unreadable(
      "quantifiers",
      `entry ${key} is ${quote(value)}, not a quantifier such as hdy`,
    );
  }
  const quantifiers: Quantifier[] = entries.map(([, quantifier]) => quantifier);
  const names = Array.isArray(collection)
    ? numberRepeats(quantifiers.map((quantifier) => distinctiveName(quantifier, quantifiers)))
    : entries.map(([name]) => name);
  return quantifiers.map((quantifier, at) => ({ name: names[at], quantifier }));
}

/** The `classes` and `positive` that any of the options or methods state: all read the same rows. */
export function sharedLabelOptions(
  methods: readonly NamedMethod[],
  ...others: LabelOptions[]
): LabelOptions {
  const all = [...others, ...methods.map(({ quantifier }) => labelOptionsOf(quantifier))];
  const agreed = <Key extends keyof LabelOptions>(key: Key): LabelOptions[Key] => {
    const stated = all.map((options) => options[key]).filter((value) => value !== undefined);
    const clash = stated.find((value) => JSON.stringify(value) !== JSON.stringify(stated[0]));
    if (clash === undefined) return stated[0];
    throw new QuantifyError(
      `Cannot use both ${key}: ${quote(stated[0])} and ${key}: ${quote(clash)}: ` +
        "all methods read the same rows",
    );
  };
  return { classes: agreed("classes"), positive: agreed("positive") };
}
