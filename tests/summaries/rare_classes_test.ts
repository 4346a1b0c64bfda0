import { createRandom } from "../../lib/core/random.ts";
import { summaryFromRows } from "../../lib/summaries/from_rows.ts";
import { mergeSummaries, summarize } from "../../lib/summaries/summary.ts";
import { loadSummary, saveSummary } from "../../lib/summaries/summary_file.ts";
import { cc, pacc } from "../../mod.ts";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import {
  inThreeOrders,
  labelledScores,
  overlapping,
  separations,
  weightAbove,
} from "./rare_scores.ts";
import { scoreMethods } from "./score_methods.ts";

/** Merges the rows into a running summary, a part at a time. */
function mergedInTurn(rows: number[][], part: number, size: number) {
  let merged = summarize(rows.slice(0, part), { size });
  for (let start = part; start < rows.length; start += part) {
    const next = summarize(rows.slice(start, start + part), { size });
    merged = mergeSummaries([merged, next], { size });
  }
  return merged;
}

Deno.test("101 clear positives in a million rows are 101 in a million", () => {
  const random = createRandom("million");
  const scores = new Float64Array(1e6).map((_, row) => 0.1 * random() + (row % 9901 ? 0 : 0.9));
  const summary = loadSummary(saveSummary(summarize(scores)));
  const [known, labels] = [[0.05, 0.95], ["ok", "fraud"]];
  assertAlmostEquals(
    cc(known, labels, summary, { positive: "fraud" }).byClass.fraud,
    101e-6,
    1e-15,
  );
  const adjusted = pacc.fit(known, labels, { positive: "fraud" });
  assertAlmostEquals(adjusted(summary).byClass.fraud, adjusted(scores).byClass.fraud, 5e-6);
});

Deno.test("a separated class keeps its exact weight in any order, merged often, at small sizes", () => {
  for (const [classes, size] of [[2, 16], [2, 200], [3, 16], [8, 32]]) {
    for (const { name, edge, draw } of separations(classes)) {
      for (const rare of [2, 400]) {
        for (const [order, rows] of Object.entries(inThreeOrders(draw, 1200, rare))) {
          const what = `${rare} ${name} rows ${order}, ${classes} classes, size ${size}`;
          for (const summary of [summarize(rows, { size }), mergedInTurn(rows, 400, size)]) {
            assert(summary.weights.length <= size, what);
            assertEquals([weightAbove(summary, edge), summary.rows], [rare, rows.length], what);
          }
        }
      }
    }
  }
});

Deno.test("rounded scores, which have gaps everywhere, do not hide a separated class", () => {
  const { draw, edge } = separations(6)[2];
  const rows = inThreeOrders(draw, 6000, 500).scattered
    .map((row) => row.map((score) => Math.round(100 * score) / 100));
  assertEquals(weightAbove(summarize(rows, { size: 40 }), edge), 500);
});

Deno.test("the rows of a query keep a separated class, in all and in each group", () => {
  const { edge, draw } = separations(2)[0];
  const rows = inThreeOrders(draw, 2000, 4).first
    .map(([, score], row) => ({
      group_name: row % 2,
      weight: score > edge ? 1 : 500,
      score_0: score,
    }));
  const { summary, groups } = summaryFromRows(rows, { size: 16 });
  assertEquals([summary, ...groups.values()].map((own) => weightAbove(own, edge)), [4, 2, 2]);
});

// About a third of the default size, so that a short sample is thinned.
for (const [classes, size] of [[2, 2700], [3, 8000]]) {
  Deno.test(`${classes} classes: every method keeps a rare share in a common class's tail`, () => {
    const draw = overlapping(classes, 3);
    const known = labelledScores(classes, 3, 200);
    const { first, scattered } = inThreeOrders(draw, 20_000, 20);
    const summaries = [summarize(first, { size }), mergedInTurn(scattered, 5000, size)];
    for (const method of scoreMethods) {
      const quantify = method.fit(known.scores, known.labels);
      const share = quantify(scattered).prevalence.at(-1)!;
      for (const summary of summaries) {
        // Within 5%, or one row where the method finds fewer than there are. Median Sweep also reads
        // thresholds in the bulk, so with three classes its error is absolute: it finds 1% here.
        const least = classes > 2 && /^ms2?$/.test(method.name) ? 0.002 : 1 / scattered.length;
        const allowed = Math.max(0.05 * share, least);
        assertAlmostEquals(quantify(summary).prevalence.at(-1)!, share, allowed, method.name);
      }
    }
  });
}
