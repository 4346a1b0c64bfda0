import * as q from "../../mod.ts";
import { assert, assertEquals, assertThrows } from "../assert.ts";

const { toRecords } = q;
const { scores, labels } = q.moss(120, 0.5, 0.3);
const days = scores.map((_, row) => ["Mon", "Tue", "Wed"][row % 3]);
const counter = q.cc.fit([0.1, 0.9], ["ham", "spam"]);

Deno.test("an estimate gives a row for each class, with its warnings", () => {
  assertEquals(toRecords(counter([0.9, 0.9, 0.9, 0.1])), [
    { method: "cc", class: "ham", prevalence: 0.25, warnings: "" },
    { method: "cc", class: "spam", prevalence: 0.75, warnings: "" },
  ]);
  const [{ warnings }] = toRecords(q.pacc([0.5, 0.5], [0, 1], [0.5]));
  assert(`${warnings}`.includes("tell nothing"));
});

Deno.test("estimates with and without intervals share their columns", () => {
  const bounded = q.bootstrap(q.pacc, { resamples: 40 })(scores, labels, scores);
  const records = toRecords([q.cc(scores, labels, scores), bounded]);
  assertEquals(records.map(({ low }) => low), [null, null, ...bounded.interval.low]);
  assertEquals(toRecords(JSON.parse(JSON.stringify(bounded)))[1].high, bounded.interval.high[1]);
});

Deno.test("groups keep their names, from a Map, an object or an audit", () => {
  const shares = (result: object) => toRecords(result).map((row) => [row.group, row.prevalence]);
  assertEquals(shares(q.byGroup(counter, [0.9, 0.1], [2, 1])), [[1, 1], [1, 0], [2, 0], [2, 1]]);
  assertEquals(shares({ today: counter([0.9]) }), [["today", 0], ["today", 1]]);
  const audited = q.audit(scores, labels, { groups: days });
  assertEquals(shares(audited)[3], ["Tue", audited.groups.get("Tue")!.prevalence[1]]);
  const difference = audited.difference("Tue", "Mon");
  const { group, against, change } = toRecords(difference)[1];
  assertEquals([group, against, change], ["Tue", "Mon", difference.change[1]]);
  assertEquals(toRecords(q.audit(scores, labels)).length, 2);
});

Deno.test("plans, summaries, drift checks and backtests become rows", () => {
  const plan = q.planAudit(scores, { size: 20 });
  assertEquals(toRecords(plan)[3], {
    row: plan.rows[3],
    probability: plan.probabilities[plan.rows[3]],
  });
  assertEquals(toRecords(q.summarize([0.9, 0.9])), [{ score: 0.9, weight: 2 }]);
  assertEquals(toRecords(q.summarize([[0.25, 0.75]])), [{ score0: 0.25, score1: 0.75, weight: 1 }]);
  const check = q.checkDrift(scores, labels, scores);
  assertEquals(toRecords(check).map(({ pValue, drifted }) => [pValue, drifted]), [[
    check.pValue,
    false,
  ]]);
  const { details } = q.backtested(scores, { labels, groups: days }, scores);
  assertEquals(toRecords(details)[3].truth, details.past[1].truth[1]);
});

Deno.test("reports and grid searches become rows of plain cells", async () => {
  const protocol = q.uniformProtocol({ scores, labels }, { repeats: 3 });
  const report = await q.evaluate([q.cc, q.pacc], { scores, labels }, protocol);
  const { method, truth, estimate, ae } = toRecords(report)[11];
  const last = report.rows[5];
  assertEquals([method, truth, estimate, ae], ["pacc", last.truth[1], last.estimate[1], last.ae]);
  assertEquals(toRecords(report.summary).map((row) => row.ae), report.summary.map((row) => row.ae));
  const search = await q.gridSearch(q.dys, { scores, labels }, protocol, {
    grid: { bins: [4, [2, 6]] },
  });
  assertEquals(toRecords(search).map(({ bins }) => `${bins}`).sort(), ["4", "[2,6]"]);
});

Deno.test("what is no result is refused", () => {
  assertThrows(() => toRecords(Promise.resolve(1)), q.QuantifyError, "await");
  assertThrows(() => toRecords(counter), q.QuantifyError, "expected a result");
  assertThrows(() => toRecords([0.5]), q.QuantifyError, "not 0.5");
});

Deno.test("a backtest's truth and an ellipse's mean are those of the row's class", () => {
  const { details } = q.backtested(scores, { labels, groups: days }, scores);
  const { truth, estimate } = toRecords(details)[1];
  assertEquals([truth, estimate], [details.past[0].truth[1], details.past[0].estimate[1]]);
  const draws = scores.map((score) => [1 - score / 2, score / 2]);
  const ellipse = q.confidenceEllipse(draws);
  assertEquals(toRecords(ellipse).map(({ mean }) => mean), ellipse.mean);
});
