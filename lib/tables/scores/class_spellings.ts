// The ways in which classifiers spell a class, in a cell or in a column's name.
import type { Label } from "../../core/labels.ts";
import { anyNumberOf, isMissing, textOf } from "../formats/cells.ts";
import { type ClassMatch, matchClass, nameKey } from "../formats/header_words.ts";
import { Ranking } from "../formats/nesting/ranking.ts";
import type { Cell } from "../formats/table.ts";
import type { Columns } from "../columns/columns.ts";

/** The class that the user means, whose name on a command line is always text. */
export function classNamed(classes: readonly Label[], name: Label): Label | undefined {
  const text = String(name).normalize();
  return classes.find((label) => String(label) === text) ??
    classes.find((label) =>
      String(label).toLowerCase() === text.toLowerCase() || label === anyNumberOf(text)
    );
}

/** Without fastText's "__label__", Hugging Face's "LABEL_", Weka's "2:" or Python's b'…'. */
function undecorated(text: string): string {
  return text.replace(/^(__label__|(label|class)[_ ](?=\d+$)|\d+:(?=.))/i, "")
    .replace(/^b'(.*)'$|^\[['"]?([^,]*?)['"]?\]$/, "$1$2");
}

/** Whether a word means yes or no. */
export function truthOf(text: string): boolean | undefined {
  if (/^(true|yes|y|t|positive|pos|\+?1(\.0+)?)$/i.test(text)) return true;
  if (/^(false|no|n|f|negative|neg|0(\.0+)?|-1(\.0+)?)$/i.test(text)) return false;
}

/** Forms of a name from the strictest to the loosest. A form counts if just one class has it. */
const FORMS: ((text: string) => unknown)[] = [
  (text) => text,
  (text) => undecorated(text).normalize("NFKC").toLowerCase(),
  (text) => {
    const value = anyNumberOf(undecorated(text));
    return Number.isNaN(value) ? undefined : value;
  },
  (text) => /\p{L}{2}/u.test(text) ? nameKey(undecorated(text)) : undefined,
];

/** Gives the index of the class that a cell names, or -1. Of pairs, the best scored counts. */
export type ClassReader = (cell: Cell) => number;

const lacks = (score: Cell) => typeof score !== "number" ? isMissing(score) : Number.isNaN(score);

const MOST_REMEMBERED = 10_000;

/** Prepares to read cells that name classes. */
export function classReader(
  classes: readonly Label[],
  aliases: Columns["aliases"] = [],
): ClassReader {
  const texts = classes.map(String);
  // Under "yes" and "no", a classifier's 1 and true are "yes"; under 1 and 2 they tell nothing.
  const isTruth = texts.length === 2 && texts.every((text) => truthOf(text) !== undefined);
  const forms = [
    ...FORMS,
    ...isTruth ? [(text: string) => truthOf(undecorated(text).replace(/[.!]$/, ""))] : [],
  ];
  const indexes = forms.map((form) => {
    const index = new Map<unknown, number>();
    texts.map(form).forEach((key, k) => index.set(key, index.has(key) ? -1 : k));
    return index.set(undefined, -1);
  });
  const find = (text: string) => {
    const alias = aliases.find(([name]) =>
      name.toLowerCase() === text.toLowerCase() || +name === anyNumberOf(text)
    );
    if (alias) return classes.indexOf(alias[1]);
    for (const [at, form] of forms.entries()) {
      const k = indexes[at].get(form(text)) ?? -1;
      if (k >= 0) return k;
    }
    return -1;
  };
  const known = new Map<Cell, number>();
  const read: ClassReader = (cell) => {
    if (cell instanceof Ranking) return cell.scores.some(lacks) ? -1 : read(bestLabel(cell));
    const k = known.get(cell) ?? find(textOf(cell));
    if (known.size < MOST_REMEMBERED) known.set(cell, k);
    return k;
  };
  return read;
}

/** The label with the highest score. */
export function bestLabel({ labels, scores }: Ranking): string {
  const values = scores.map(anyNumberOf);
  return labels[values.reduce((best, value, at) => value > values[best] ? at : best, 0)];
}

/** Prepares to find the class that a column's name holds, and the pattern of that name. */
export function classFinder(
  classes: readonly Label[],
  anyAffix = false,
): (name: string) => ClassMatch & { label: Label } | undefined {
  const texts = classes.map((label) => String(label).replace(/^__label__/, ""));
  // A cheap test first, since a thousand classes make a million pairs. True may be written as 1.
  const keys = classes.map((label, k) => typeof label === "boolean" ? "" : nameKey(texts[k]));
  return (name: string) => {
    const key = nameKey(name);
    return classes.flatMap((label, k) => {
      const match = key.includes(keys[k]) ? matchClass(name, texts[k], anyAffix) : undefined;
      return match ? [{ label, ...match }] : [];
    }).sort((a, b) => b.strength - a.strength).at(0);
  };
}
