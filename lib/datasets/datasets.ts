import type { Label } from "../core/labels.ts";

/** A labelled table. */
export interface Dataset<Class extends Label = Label> {
  /** A row of numbers for each example. */
  features: number[][];
  /** The class of each row. */
  labels: Class[];
  /** The name of each column. */
  featureNames: string[];
}

interface Bundled {
  classes: Label[];
  featureNames: string[];
  rows: string;
}

function unpack<Class extends Label>({ classes, featureNames, rows }: Bundled): Dataset<Class> {
  const table = rows.split("\n").map((line) => line.split(",").map(Number));
  return {
    features: table.map((row) => row.slice(1)),
    labels: table.map(([code]) => classes[code] as Class),
    featureNames: [...featureNames],
  };
}

/**
 * Breast Cancer Wisconsin (Diagnostic): 569 biopsies with 30 measurements of cell nuclei each,
 * labelled `"benign"` or `"malignant"`. By Wolberg, Street and Mangasarian; from the UCI Machine
 * Learning Repository, under CC BY 4.0.
 *
 * @example
 * ```ts
 * import { loadBreastCancer, prevalenceOf } from "@prevalence/quantify";
 *
 * const { labels } = await loadBreastCancer();
 * prevalenceOf(labels); // [0.627…, 0.372…]
 * ```
 */
export async function loadBreastCancer(): Promise<Dataset<string>> {
  return unpack(await import("./breast_cancer.ts"));
}

/**
 * Wine: 178 Italian wines with 13 chemical measurements each, labelled `"cultivar 1"` to
 * `"cultivar 3"`. By Aeberhard and Forina; from the UCI Machine Learning Repository, under CC BY 4.0.
 *
 * @example
 * ```ts
 * import { loadWine } from "@prevalence/quantify";
 *
 * const { features, featureNames } = await loadWine();
 * console.log(featureNames[0], features[0][0]); // alcohol 14.23
 * ```
 */
export async function loadWine(): Promise<Dataset<string>> {
  return unpack(await import("./wine.ts"));
}

/**
 * Handwritten digits: 1,797 images of 8 × 8 grey levels from 0 to 16, labelled with the numbers 0
 * to 9. By Alpaydin and Kaynak; from the UCI Machine Learning Repository, under CC BY 4.0.
 *
 * @example
 * ```ts
 * import { loadDigits } from "@prevalence/quantify";
 *
 * const { features, labels } = await loadDigits();
 * console.log(features[7].length, labels[7]); // 64 7
 * ```
 */
export async function loadDigits(): Promise<Dataset<number>> {
  return unpack(await import("./digits.ts"));
}
