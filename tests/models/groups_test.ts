import { fittingOf } from "../../lib/core/quantifier.ts";
import { groupFolds } from "../../lib/learners/group_folds.ts";
import * as q from "../../mod.ts";
import { logisticRegression, pacc, predict, QuantifyError, train } from "../../mod.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../assert.ts";
import { columnsOf, tickets } from "../learners/tables.ts";

const known = tickets(120);
const options = { text: ["note"], groups: "day" };
const linear = logisticRegression();

// Twelve groups of 2 to 24 rows. A row's one feature is its group.
const groups = Array.from({ length: 12 }, (_, group) => new Array(2 * group + 2).fill(group))
  .flat();
const features = groups.map((group) => [group]);
const labels = groups.map((_, row) => row % 2);

/** Scores a row 1 if it was trained on the row's group. */
const memory: q.Learner = {
  fit: (seen) => (rows) => rows.map(([group]) => Number(seen.some(([other]) => other === group))),
};

Deno.test("no row is scored by a classifier that saw its group", async () => {
  const scoresBy = (own: q.OutOfFoldOptions) => q.outOfFoldScores(memory, features, labels, own);
  assert((await scoresBy({ folds: 4 })).some(([, seen]) => seen));
  for (const folds of [4, 50]) {
    assert((await scoresBy({ folds, groups })).every(([, seen]) => !seen));
  }

  const { training } = fittingOf(
    (await train(pacc, memory, features, labels, { groups, holdOut: 0.3 })).fitted,
  )!;
  assert(training.byClass.every(({ values }) => values.every((score, at) => score === 1 - at % 2)));
  const held = training.byClass[0].rows + training.byClass[1].rows;
  assertEquals(held, groups.filter((group) => training.groups!.names.includes(group)).length);
  assert(Math.abs(held / groups.length - 0.3) < 0.08, `${held} rows are held out`);
});

Deno.test("folds of groups are even, and share out a rare class", () => {
  const foldsOf = (codes: number[]) =>
    groupFolds({ features, classes: [0, 1], codes: Int32Array.from(codes), groups }, 3, 0);
  assertEquals(foldsOf(labels).map((rows) => rows.length), [52, 52, 52]);
  const rare = groups.map((group, row) => Number([11, 6, 5].includes(group) && row % 2 === 0));
  assert(foldsOf(rare).every((rows) => rows.some((row) => rare[row])));
});

Deno.test("backtested learns from a column of groups, which is no feature, and saves them", async () => {
  const model = await train(q.backtested, linear, known, "topic", options);
  assertEquals(model.featureNames, ["note", "plan", "amount", "urgent"]);
  const { day, topic } = columnsOf(known);
  const scores = await q.outOfFoldScores(linear, known, "topic", options);
  const fitted = q.backtested.fit(scores, { labels: topic, groups: day });
  const fresh = tickets(60, 1);
  const expected = fitted(q.predictScores(model, fresh));
  for (const either of [model, q.loadModel(q.saveModel(model))]) {
    assertEquals(fittingOf(either.fitted)!.training.groups, fittingOf(fitted)!.training.groups);
    assertEquals(predict(either, fresh).interval, expected.interval);
  }
});

Deno.test("groups that cannot do their job are refused, or warned of", async () => {
  const confined = groups.map((group) => Number(group === 5));
  const cases: [q.Quantifier, number[], q.TrainOptions, string][] = [
    [q.backtested, labels, {}, "give the option groups"],
    [pacc, labels, { groups: groups.map(() => "Mon") }, "two groups or more"],
    [pacc, labels, { groups: [1, 2] }, "2 values for 156 rows"],
    [pacc, labels, { groups, outOfBag: true }, "outOfBag with groups"],
    [pacc, confined, { groups, holdOut: 0.3 }, "too few groups have the class 1"],
  ];
  const forest = q.randomForest({ trees: 2 });
  for (const [quantifier, own, options, part] of cases) {
    await assertRejects(
      () => train(quantifier, forest, features, own, options),
      QuantifyError,
      part,
    );
  }
  const { warnings } = await train(pacc, forest, features, { labels: confined, groups });
  assertMatch(warnings[0], /class 1 is only in the group 5/);
});

Deno.test("each group's estimate is that of its rows alone, warnings included", async () => {
  const model = await train(pacc, linear, known, "topic", options);
  const fresh = tickets(240, 1).map((row, at) => at % 12 === 2 ? { ...row, plan: "gold" } : row)
    .reverse();
  const estimates = predict(model, fresh, { by: "day" });
  assertEquals([...estimates.keys()], [1, 2, 3, 4, 5, 6].map((day) => `2026-01-0${day}`));
  for (const [day, estimate] of estimates) {
    assertEquals(
      estimate,
      predict(model, fresh.filter((row) => +row.day === Date.parse(`${day}`))),
    );
    assertEquals(
      estimate.warnings.some((warning) => warning.includes("gold")),
      day === "2026-01-02",
    );
  }
  assertEquals(predict(model, fresh, { by: columnsOf(fresh).day }), estimates);
  assertMatch(
    predict(model, fresh, { by: "plan" }).get("pro")!.warnings[0],
    /"plan" is also a feature/,
  );
  assertThrows(() => predict(model, fresh, { by: "week" }), QuantifyError, 'no column "week"');
  assertThrows(() => predict(model, fresh, { groups: "day" } as never), QuantifyError, "takes: by");
});
