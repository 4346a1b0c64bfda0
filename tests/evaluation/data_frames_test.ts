import * as q from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertEquals,
  assertMatch,
  assertRejects,
  assertThrows,
} from "../assert.ts";
import { columnsOf, tickets } from "../learners/tables.ts";

const records = tickets(144);
const [training, test] = q.split({ features: columnsOf(records), labels: "topic" }, {
  holdOut: 0.5,
});
const learner = q.logisticRegression();
const options = { text: ["note"], groups: "day" };

Deno.test("a frame splits into records without their labels", () => {
  assertEquals(training.rows.length + test.rows.length, records.length);
  const whole = test.features.map((row, at) => ({ ...row, topic: test.labels[at] }));
  assertEquals<unknown>(whole, test.rows.map((row) => records[row]));
  assert(!("topic" in test.features[0]));
  assertThrows(() => q.split(records as never), q.QuantifyError, "{ features: frame, labels:");
});

Deno.test("evaluate gives on a frame's samples what train and predict give", async () => {
  const days = q.naturalProtocol({ features: tickets(60, 1), labels: "topic" }, { groups: "day" });
  const methods = [q.pacc, q.edx, q.backtested];
  const report = await q.evaluate(methods, training, days, { learner, ...options });
  for (const method of methods) {
    const model = await q.train(method, learner, training.features, training.labels, options);
    const expected = [...days].flatMap(({ features }) => q.predict(model, features).prevalence);
    const own = report.rows.filter((row) => row.method === method.name);
    for (const rows of [own, (await q.evaluate(method, model, days)).rows]) {
      assertAllClose(rows.flatMap(({ estimate }) => estimate), expected, 1e-12, method.name);
    }
  }
});

Deno.test("a grid search's model reads frames", async () => {
  const samples = q.uniformProtocol(test, { repeats: 3, sampleSize: 20 });
  const searches = [
    await q.gridSearch(q.pacc, training, samples, {
      learner,
      ...options,
      learnerGrid: { regularization: [1, 9] },
    }),
    await q.gridSearch(q.pwk, training, samples, { ...options, grid: { neighbors: [3, 9] } }),
  ];
  for (const { quantifier, learner, model } of searches) {
    const again = await q.train(
      quantifier,
      learner ?? null,
      training.features,
      training.labels,
      options,
    );
    assertEquals(q.saveModel(model), q.saveModel(again));
  }
});

Deno.test("a test frame is checked before any training, and its novelties are reported", async () => {
  const never = { fit: () => Promise.reject(new Error("trained")) };
  const { plan, ...lacking } = columnsOf(records);
  const run = (
    features: q.DataFrame,
    learner: q.Learner,
    method: q.Quantifier = q.pacc,
    own: object = options,
  ) =>
    q.evaluate(method, training, q.uniformProtocol({ features, labels: "topic" }, { repeats: 2 }), {
      learner,
      ...own,
    });
  await assertRejects(
    () => run(lacking, never),
    q.QuantifyError,
    'test.features: it has no column "plan"',
  );
  await assertRejects(
    () => run(records, never, q.backtested, { text: ["note"] }),
    q.QuantifyError,
    "option groups",
  );
  const { warnings } = await run({ ...lacking, plan: plan.map(() => "gold") }, learner);
  assertMatch(warnings[0], /"plan" has a category/);
});

Deno.test("evaluate leaves a protocol's scores as they were given", async () => {
  const data = { scores: [[0.67, 0.34], [0.2, 0.8], [0.9, 0.1], [0.4, 0.6]], labels: [0, 1, 0, 1] };
  const whole = q.naturalProtocol(data, { groups: [1, 1, 1, 1] });
  const { rows } = await q.evaluate(q.pcc, data, whole);
  assertEquals(rows[0].estimate, q.pcc(data.scores, data.labels, data.scores).prevalence);
  assertEquals(whole.at(0).scores, data.scores);
});

Deno.test("beside scores, a frame gives only the labels and the groups", async () => {
  const scores = await q.outOfFoldScores(learner, records, "topic", options);
  const { topic, day } = columnsOf(records);
  const whole = q.naturalProtocol({ scores, labels: topic }, { groups: topic.map(() => "all") });
  const features = records.map((row, at) => ({ ...row, id: `T${at}` }));
  const { rows } = await q.evaluate(q.backtested, { scores, features, labels: "topic" }, whole, {
    groups: "day",
  });
  assertEquals(
    rows[0].estimate,
    q.backtested(scores, { labels: topic, groups: day }, scores).prevalence,
  );
});
