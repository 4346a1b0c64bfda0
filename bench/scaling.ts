// How the time and memory of fit plus one call grow with the rows. Each cell is a process of its own.
// Usage: deno task bench:scaling
import process from "node:process";
import { builtInQuantifiers } from "../lib/models/registry.ts";
import { problem } from "./problem.ts";

type Size = [classes: number, trainingRows: number, testRows: number];

const TWO_CLASSES: Size[] = [[2, 4000, 100_000], [2, 40_000, 100_000], [2, 4000, 1_000_000]];
const TEN_CLASSES: Size[] = [[10, 4000, 10_000], [10, 40_000, 10_000], [10, 4000, 100_000]];

/** The first, cold run: its time, and how far it lifts the peak memory above that of making the rows. */
function measure(name: string, size: Size): string {
  const { scores, labels, test } = problem(...size);
  const before = process.resourceUsage().maxRSS;
  const start = performance.now();
  builtInQuantifiers.get(name)!(scores, labels, test);
  const milliseconds = performance.now() - start;
  return `${milliseconds.toFixed(0)} ms, ${
    ((process.resourceUsage().maxRSS - before) / 1024).toFixed(0)
  } MB`;
}

function printTable(names: string[], sizes: Size[]): void {
  const headings = sizes.map(([, ...rows]) =>
    rows.map((count) => count.toLocaleString("en")).join(" × ")
  );
  console.log(
    `\n| ${sizes[0][0]} classes | ${headings.join(" | ")} |\n| --- |${
      " --: |".repeat(sizes.length)
    }`,
  );
  for (const name of names) {
    const cells = sizes.map((size) => {
      const args = ["run", "-A", import.meta.url, name, ...size.map(String)];
      const { stdout } = new Deno.Command(Deno.execPath(), { args, stderr: "inherit" })
        .outputSync();
      return new TextDecoder().decode(stdout).trim();
    });
    console.log(`| \`${name}\` | ${cells.join(" | ")} |`);
  }
}

if (Deno.args.length > 0) {
  console.log(measure(Deno.args[0], Deno.args.slice(1).map(Number) as Size));
} else {
  const single = [...builtInQuantifiers.values()].filter(({ input, name }) =>
    input === "scores" && !["bootstrap", "ensemble"].includes(name)
  );
  printTable(single.map(({ name }) => name), TWO_CLASSES);
  printTable(["auto", "kdeyML", "kdeyHD", "emq", "pacc", "edy", "hdy"], TEN_CLASSES);
}
