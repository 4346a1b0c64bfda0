import * as q from "../../mod.ts";
import { sum } from "../../lib/core/statistics.ts";
import { meanScores, scoreIntervals } from "../../lib/evaluation/interval_scores.ts";
import { plotErrorByShift } from "../../lib/plot/mod.ts";
import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "../assert.ts";
import fixture from "../fixtures/quapy_regions.json" with { type: "json" };

const [training, test] = [1, 2].map((seed) => q.moss(200, 0.5, 0.4, { seed }));
const samples = q.uniformProtocol(test, { repeats: 6 });
const bayesian = q.bayesianCC.with({ draws: 200 });

Deno.test("coverage, the Winkler score and amplitude are QuaPy's", () => {
  for (const { interval, level, truths, soft, winkler, holds, amplitude } of fixture.cases) {
    const scores = truths.map((truth) => scoreIntervals(truth, { interval, level }));
    assertEquals(scores.map(({ coverage }) => coverage), soft);
    assertEquals(scores.map(({ jointCoverage }) => jointCoverage), holds.box);
    scores.forEach((own, at) => assertAlmostEquals(own.winkler!, winkler[at], 1e-12));
    // QuaPy's own count of 10,000 points has this noise.
    assertAlmostEquals(scores[0].amplitude!, amplitude.box, 4 * Math.sqrt(amplitude.box / 1e4));
  }
});

Deno.test("ends are inside, and a region is judged apart from the intervals", () => {
  const interval = { low: [0, 0.2, 0.5], high: [0.1, 0.3, 0.7] };
  const region = { low: [0, 0.2, 0.4], high: [0.1, 0.4, 0.7] };
  const { coverage, jointCoverage, regionCoverage, width, winkler } = scoreIntervals(
    [0, 0.36, 0.64],
    { interval, region, level: 0.9 },
  );
  assertEquals([coverage, jointCoverage, regionCoverage], [2 / 3, 0, 1]);
  assertAlmostEquals(width!, 0.4 / 3);
  assertAlmostEquals(winkler!, (0.4 + 20 * 0.06) / 3);
  assertEquals(scoreIntervals([0, 0.1 + 0.2, 0.7], { interval }).jointCoverage, 1);
  assert(!("winkler" in scoreIntervals([0, 0.3, 0.7], { interval })));
  assertEquals(meanScores([{ coverage: 1, width: 0.2 }, {}]), { coverage: 0.5, width: 0.2 });
});

Deno.test("reports, their tables and their records have the scores of the methods with intervals", async () => {
  const bounded = q.bootstrap(q.pacc, { level: 0.8, resamples: 20 });
  const report = await q.evaluate({ bounded, bayesian, cc: q.cc }, training, samples);
  const entry = (name: string) => report.summary.find(({ method }) => method === name)!;
  const { scores, prevalence } = samples.at(2);
  const expected = scoreIntervals(prevalence, bounded(training.scores, training.labels, scores));
  assertEquals(Object.keys(expected).length, 7);
  for (const own of [report.rows[2], q.toRecords(report)[4]]) {
    assertEquals({ ...own, ...expected }, own);
  }
  assertAlmostEquals(
    entry("bounded").winkler!,
    sum(report.rows.slice(0, 6).map((row) => row.winkler!)) / 6,
  );
  assert(!("width" in entry("cc")) && !("regionCoverage" in entry("bayesian")));
  const records = q.toRecords(report.summary);
  assertEquals(records.map(({ width }) => width), report.summary.map(({ width }) => width ?? null));
  assertMatch(Deno.inspect(report), /level +coverage +width +Winkler\n/);
  assertMatch(Deno.inspect(report), new RegExp(`80.0% .*${entry("bounded").winkler!.toFixed(4)}`));
});

Deno.test("a table of three classes has joint coverage and amplitude", async () => {
  const labels = Array.from({ length: 60 }, (_, row) => row % 3);
  const data = { scores: labels, labels };
  const report = await q.evaluate(bayesian, data, q.uniformProtocol(data, { repeats: 2 }));
  assertMatch(
    Deno.inspect(report),
    /95% intervals[^]*coverage +all at once +width +Winkler +amplitude/,
  );
});

Deno.test("the Winkler score ranks methods and tunes a temperature", async () => {
  const report = await q.evaluate([q.cc, bayesian], training, samples, { error: "winkler" });
  assertEquals(report.summary.map(({ method }) => method), ["bayesianCC", "cc"]);
  assert(report.summary[0].standardError > 0 && report.summary[1].standardError === 0);
  assertEquals(plotErrorByShift(report).data.filter((trace) => trace.showlegend).length, 1);
  assertMatch(Deno.inspect(report), /mean Winkler score/);

  const grid = { temperature: [0.001, 1, 100] };
  const search = await q.gridSearch(bayesian, training, samples, { grid, error: "winkler" });
  assertEquals([search.best.options, search.candidates[0]], [{ temperature: 1 }, search.best]);
  assertEquals(q.toRecords(search)[0].winkler, search.best.winkler);
  assertMatch(Deno.inspect(search), /mean Winkler score +coverage +width\n/);

  const levels = await q.gridSearch(bayesian, training, samples, {
    grid: { level: [0.99, 0.5] },
    error: "winkler",
  });
  // Both levels have one absolute error, so only the Winkler score can choose the later.
  assertEquals(levels.best.options, { level: 0.5 });
  assertMatch(levels.warnings[0], /the levels 0.99, 0.5/);
  await assertRejects(
    () => q.evaluate(q.cc, training, samples, { error: "winkler" }),
    q.QuantifyError,
    "no method gave intervals",
  );
});
