// A release's record: committed files, so that the guard needs no git history.
import { gunzipSync, gzipSync } from "node:zlib";
import type { Example } from "../examples.ts";

export interface SavedModel {
  name: string;
  text: string;
  test: number[][];
  prevalence: number[];
  /** The classifier's scores for `test`, if the model has one. */
  scores?: number[][];
}

export interface Records {
  examples: (Example & { path: string })[];
  models: SavedModel[];
  summaries: { text: string; summary: unknown }[];
}

const FOLDER = new URL("./records/", import.meta.url);

export function writeRelease(name: string, facts: string[], records: Records): void {
  Deno.mkdirSync(FOLDER, { recursive: true });
  // A record is never written twice: that would move the promise.
  const once = { createNew: true };
  Deno.writeTextFileSync(new URL(`${name}.txt`, FOLDER), `${facts.join("\n")}\n`, once);
  Deno.writeFileSync(new URL(`${name}.json.gz`, FOLDER), gzipSync(JSON.stringify(records)), once);
}

export function readReleases(): (Records & { name: string; facts: string[] })[] {
  return [...Deno.readDirSync(FOLDER)].flatMap(({ name }) => name.match(/^.*(?=\.txt$)/) ?? [])
    .sort()
    .map((name) => {
      const records = gunzipSync(Deno.readFileSync(new URL(`${name}.json.gz`, FOLDER)));
      const facts = Deno.readTextFileSync(new URL(`${name}.txt`, FOLDER)).trim().split(/\r?\n/);
      return { name, facts, ...JSON.parse(new TextDecoder().decode(records)) };
    });
}
