import { checkDrift, moss, QuantifyError } from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertThrows,
} from "../assert.ts";
import { classifierScores } from "../quantifiers/scores.ts";
import { binormal, meanOver, roundedTo, weighted } from "../populations.ts";

Deno.test("false alarms stay near the level, also with few training rows and many test rows", () => {
  const designs = [
    [[300, 100], [20, 180]],
    [[30, 20], [700, 300]],
    [[100, 100, 100], [10, 0, 20]],
    [[40, 8, 20, 10, 30, 12], [20, 400, 100, 300, 0, 80]],
  ];
  for (const [trainingCounts, testCounts] of designs) {
    const rate = meanOver(250, (seed) => {
      const { scores, labels } = classifierScores(trainingCounts, seed);
      const test = classifierScores(testCounts, `test ${seed}`).scores;
      return checkDrift(scores, labels, test).pValue < 0.05;
    });
    assert(rate > 0 && rate <= 0.08, `${rate} for ${trainingCounts}`);
  }
});

Deno.test("a classifier that lost or gained skill is found out, for any number of classes", () => {
  for (const classes of [2, 3, 12]) {
    const { scores, labels } = classifierScores(new Array(classes).fill(1200 / classes), 1, 3);
    for (const skill of [1.5, 4.5]) {
      const test = classifierScores(new Array(classes).fill(240 / classes), 2, skill).scores;
      const { pValue, drifted, warnings } = checkDrift(scores, labels, test);
      assert(pValue < 1e-4 && drifted);
      assertMatch(warnings.join(), /drifted.*about \d+% of the test rows/);
    }
  }
});

Deno.test("the effect size is the share of rows that no class accounts for", () => {
  const { scores, labels } = binormal([2000, 2000], [-6, 6], 1);
  const usual = binormal([900, 2100], [-6, 6], 2).scores;
  const test = [...usual, ...new Array<number>(1000).fill(0.45)];
  assertAlmostEquals(checkDrift(scores, labels, test).effectSize, 0.25, 0.06);
});

Deno.test("a slight drift in a huge sample is significant, but no reason for a warning", () => {
  const { scores, labels } = moss(20_000, 0.5, 0.3, { draws: "quantiles" });
  const test = moss(5000, 0.3, 0.33, { draws: "quantiles" }).scores;
  const [large, huge] = [100, 1e9].map((count) =>
    checkDrift(scores, labels, weighted(test, count))
  );
  assert(huge.pValue < 1e-6);
  assertEquals([huge.drifted, huge.warnings], [false, []]);
  assertAlmostEquals(huge.effectSize, large.effectSize, 1e-3);
  assert(huge.effectSize > 0.01);
});

Deno.test("row order, class order and weights in place of repeats change nothing", () => {
  const { scores, labels } = classifierScores([90, 70, 80], 1);
  const test = classifierScores([30, 20, 40], 2, 2).scores;
  const turn = (rows: number[][]) => rows.map((row) => row.toReversed());
  const [first, ...others] = [
    checkDrift(scores, labels, [...test, ...test]),
    checkDrift(scores, labels, weighted(test, 2)),
    checkDrift(scores.toReversed(), labels.toReversed(), weighted(test.toReversed(), 2)),
    checkDrift(turn(scores), labels.map((k) => "cba"[k]), weighted(turn(test), 2)),
  ].map(({ pValue, effectSize }) => [Math.log(pValue), effectSize]);
  for (const other of others) assertAllClose(other, first, 1e-6);
});

Deno.test("rounding the test scores is no drift", () => {
  const { scores, labels } = classifierScores([500, 500, 500], 1, 9);
  const test = roundedTo(3, classifierScores([200, 500, 100], 2, 9).scores);
  assertEquals(checkDrift(scores, labels, test).drifted, false);
});

Deno.test("odd input gets a finite answer", () => {
  const { scores, labels } = classifierScores([30, 0, 25], 3);
  const checks = [
    checkDrift(scores, labels, scores, { classes: [0, 1, 2] }),
    checkDrift([0.1, 0.9], ["a", "b"], [0.5]),
    checkDrift([0, 0, 1, 1], [0, 0, 1, 1], [1, 1, 1, 0]),
    checkDrift([0.5, 0.5, 0.5, 0.5], [0, 0, 1, 1], [0.5, 0.5]),
    checkDrift([0.9, 0.8, 0.1], ["fraud", "fraud", "ok"], [0.7], { positive: "fraud" }),
  ];
  for (const { pValue, effectSize, drifted } of checks) {
    assert(pValue > 0.05 && pValue <= 1 && effectSize >= 0 && effectSize <= 1 && !drifted);
  }
});

Deno.test("bad input is refused by name", () => {
  assertThrows(() => checkDrift([0.1, 0.9], [0, 1], [NaN]), QuantifyError, "scoresTest: row 0");
  const unknown = { level: 0.9 } as never;
  assertThrows(() => checkDrift([0.1, 0.9], [0, 1], [0.5], unknown), QuantifyError, '"level"');
});

Deno.test("a drift check shows its verdict", () => {
  const { scores, labels } = moss(500, 0.5, 0.1);
  const shown = Deno.inspect(checkDrift(scores, labels, moss(200, 0.5, 0.8).scores));
  assertMatch(shown, /Drift check[^]*drifted\s+below 0\.0001/);
});
