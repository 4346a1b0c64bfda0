import type { Locator } from "playwright-core";
import { PROJECT } from "../../scripts/lab_environment.ts";

/** What the shown code needs besides the data: the library's functions, by name. */
const IMPORTS = `import * as library from "@prevalence/quantify";
  import { explore } from "@prevalence/quantify/jupyter";
  Object.assign(globalThis, library);`;

/** Runs code with the library at hand, under the project's configuration, and parses what it prints. */
export async function printedBy<Value>(code: string): Promise<Value> {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["eval", `${IMPORTS}\n${code}`],
    cwd: PROJECT,
  }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

/**
 * Code that defines `scoresTrain`, `labels`, `scoresTest` and `labelsTest`. Each row's own score is
 * from MoSS, and the other classes share the rest.
 */
export function dataCode(classes: string[], trainingRows: number, testRows: number): string {
  return `const classes = ${JSON.stringify(classes)};
    const [[scoresTrain, labels], [scoresTest, labelsTest]] = [${trainingRows}, ${testRows}].map((rows, seed) => {
      const parts = moss(rows, 1, 1, { seed: seed + 2 }).scores;
      const codes = parts.map((_, row) => Math.min(row % (classes.length + seed), classes.length - 1));
      const scores = moss(rows, 1, 0.4, { seed }).scores.map((own, row) =>
        (classes.length === 2 ? [1] : [parts[row], 1 - parts[row]])
          .map((part) => part * (1 - own)).toSpliced(codes[row], 0, own));
      return [scores, codes.map((k) => classes[k])];
    });`;
}

/** What an explorer shows. */
export interface Shown {
  code: string;
  prevalence: number[];
  /** The estimate as the reader sees it. */
  text: string;
  drawing: string;
}

/** Reads an explorer. */
export function shownIn(explorer: Locator): Promise<Shown> {
  return explorer.evaluate((root) => ({
    code: root.querySelector("code").textContent,
    prevalence: JSON.parse(root.querySelector("[data-prevalence]").dataset.prevalence),
    text: root.querySelector(".shares").textContent,
    drawing: root.querySelector(".picture").innerHTML,
  }));
}

/** The library's own answer, in Deno, to each of these pieces of shown code. */
export function answersTo(data: string, shown: Shown[]): Promise<number[][]> {
  const calls = shown.map(({ code }) =>
    `(() => {${code.replace(/.*$/, "return $&")}})().prevalence`
  );
  return printedBy(`${data}\nconsole.log(JSON.stringify([${calls}]));`);
}
