import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Random } from "../../lib/core/random.ts";
import { sum } from "../../lib/core/statistics.ts";
import type { FittedQuantifier } from "../../mod.ts";

/** A classifier's scores on one table, with fixed test samples. make_tasks.py writes them. */
export interface Task {
  name: string;
  classes: string[];
  scoresTrain: number[][];
  labelsTrain: number[];
  scoresTest: number[][];
  labelsTest: number[];
  /** Each sample's rows of `scoresTest`. */
  samples: number[][];
  /** The peers' mean absolute errors, where they were recorded. */
  peerMae?: Record<string, number>;
}

/** Reads, one at a time, the tasks in a folder whose names match. */
export function* readTasks(folder: string | undefined, pattern: RegExp): Generator<Task> {
  if (folder === undefined) {
    throw new Error("Give a folder of tasks: see docs/measurements/accuracy.md");
  }
  const names = [...Deno.readDirSync(folder)]
    .filter(({ name }) => name.endsWith(".json.gz"))
    .map(({ name }) => name.replace(".json.gz", ""))
    .filter((name) => pattern.test(name));
  if (names.length === 0) throw new Error(`No task in ${folder} matches ${pattern}`);
  for (const name of names.sort()) {
    const bytes = gunzipSync(Deno.readFileSync(join(folder, `${name}.json.gz`)));
    yield { name, ...JSON.parse(new TextDecoder().decode(bytes)) };
  }
}

/** Treats a task's test scores as a population, and draws labelled rows from it. */
export function populationOf({ classes, scoresTest, labelsTest }: Task, random: Random) {
  const byClass = classes.map((_, k) => scoresTest.filter((_, row) => labelsTest[row] === k));
  return {
    prevalence: byClass.map((rows) => rows.length / scoresTest.length),
    draw(size: number, shares: readonly number[]): { scores: number[][]; labels: number[] } {
      const labels = Array.from({ length: size }, () => {
        let left = random();
        return Math.max(0, shares.findIndex((share) => (left -= share) < 0));
      });
      const scores = labels.map((k) => byClass[k][Math.floor(random() * byClass[k].length)]);
      return { scores, labels };
    },
  };
}

/** The mean absolute error on one of a task's samples, against that sample's own shares. */
export function sampleError(task: Task, rows: number[], quantify: FittedQuantifier): number {
  const gaps = quantify(rows.map((row) => task.scoresTest[row])).prevalence;
  for (const row of rows) gaps[task.labelsTest[row]] -= 1 / rows.length;
  return mean(gaps.map(Math.abs));
}

/** The arithmetic mean; true counts as 1. */
export function mean(values: readonly (number | boolean)[]): number {
  return sum(values.map(Number)) / values.length;
}

/** Prints a Markdown table. */
export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  for (const cells of [header, header.map(() => "---"), ...rows]) {
    console.log(`| ${cells.join(" | ")} |`);
  }
  console.log();
}
