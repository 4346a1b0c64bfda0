import * as q from "../../mod.ts";
import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "../assert.ts";
import { NO_WORKERS, tickets } from "../learners/tables.ts";

const days = Array.from({ length: 8 }, (_, seed) => q.moss(50, 0.2 + seed / 12, 0.4, { seed }));
const data = {
  scores: days.flatMap((day) => day.scores),
  labels: days.flatMap((day) => day.labels),
};
const groups = data.labels.map((_, row) => `day ${Math.floor(row / 50)}`);
const [training, test] = q.split(data, { groups, holdOut: 0.35 });
const samples = q.naturalProtocol(test, { groups: test.groups });
const options = { groups: training.groups };

Deno.test("a split keeps groups whole, and every class in training", () => {
  assertEquals([new Set(training.groups).size, new Set(test.groups).size], [5, 3]);
  assertEquals(test.groups, test.rows.map((row) => groups[row]));
  assertEquals([...training.rows, ...test.rows].sort((a, b) => a - b), [...groups.keys()]);
  const heldOf = (labels: number[], groups: string, seed: number) =>
    q.split({ scores: labels, labels }, { groups: [...groups], seed, holdOut: 0.1 })[1].groups;
  for (let seed = 0; seed < 6; seed++) {
    assertEquals(heldOf([1, 0, 0, 0, 0, 0], "abbccc", seed), ["b", "b"]);
  }
  assertThrows(() => heldOf([0, 1], "ab", 0), q.QuantifyError, "none can be held out");
  const [, { features, groups: named }] = q.split({ features: tickets(60), labels: "topic" }, {
    groups: "day",
  });
  assertEquals(new Set(features.map(({ day }) => Number(day))).size, new Set(named).size);
});

Deno.test("backtested is compared with auto and pcc on natural groups", async () => {
  const { rows, warnings } = await q.evaluate(
    [q.backtested, q.auto, q.pcc],
    training,
    samples,
    options,
  );
  const fitted = q.backtested.fit(training.scores, { labels: training.labels, ...options });
  assertEquals(
    rows.slice(0, 3).map(({ group, estimate, interval }) => [group, estimate, interval]),
    Array.from(
      samples,
      ({ group, scores }) => [group, fitted(scores).prevalence, fitted(scores).interval],
    ),
  );
  assert(!warnings.some((warning) => warning.includes("test group")));
});

Deno.test("a grid search of backtested gives a model that knows its groups", async () => {
  const search = await q.gridSearch(q.backtested, training, samples, {
    ...options,
    grid: { level: [0.5, 0.9] },
  });
  assert(search.candidates[0].width! < search.candidates[1].width!);
  assertEquals(search.model.fitted(test.scores).details.past.length, 5);
  assertEquals(Deno.inspect(search).match(/level/g)!.length, 1);
});

Deno.test("folds keep the training groups whole", async () => {
  const features = groups.map((_, row) => [Math.floor(row / 50), data.scores[row]]);
  const learner = {
    fit(seen: number[][]) {
      const known = new Set(seen.map(([day]) => day));
      return (rows: number[][]) => {
        assert(rows.every(([day]) => !known.has(day)), "It scores a day that it trained on");
        return rows.map(([, score]) => score);
      };
    },
  };
  const [past, next] = q.split({ features, labels: data.labels }, { groups, holdOut: 0.35 });
  const protocol = q.naturalProtocol(next, { groups: next.groups });
  const learnt = await q.evaluate(q.backtested, past, protocol, { learner, groups: past.groups });
  assertEquals(
    learnt.summary[0].ae,
    (await q.evaluate(q.backtested, training, samples, options)).summary[0].ae,
  );
});

Deno.test("workers get the training groups", { ignore: NO_WORKERS }, async () => {
  assertEquals(
    await q.evaluate(q.backtested, training, samples, { ...options, workers: 2 }),
    await q.evaluate(q.backtested, training, samples, options),
  );
});

Deno.test("groups on both sides are warned of, and a model without groups is refused", async () => {
  const { warnings } = await q.evaluate(q.pcc, data, samples, { groups });
  assertMatch(warnings[0], /have 3 of the 3 test groups too/);
  const { model } = await q.gridSearch(q.dys, training, samples, { grid: { bins: [4] } });
  await assertRejects(
    () => q.evaluate(q.backtested, model, samples),
    q.QuantifyError,
    "the model was trained without",
  );
});

Deno.test("predicted classes are scores too, and are not mixed with probabilities", async () => {
  for (const names of [["ham", "spam"], [false, true], [1, 2]] as q.Label[][]) {
    const labels = data.labels.map((label) => names[label]);
    const scores = data.scores.map((score) => names[Math.round(score)]);
    const protocol = q.naturalProtocol({ scores, labels }, { groups });
    assertEquals(protocol.at(1).scores, scores.slice(50, 100));
    const { rows } = await q.evaluate(q.acc, { scores, labels }, protocol);
    assertEquals(rows[1].estimate, q.acc(scores, labels, scores.slice(50, 100)).prevalence);
    for (const [first, second] of [[scores, data.scores], [data.scores, scores]]) {
      await assertRejects(
        () => q.evaluate(q.acc, { scores: first, labels }, { scores: second, labels }),
        q.QuantifyError,
      );
    }
  }
});

Deno.test("a method that would never end is refused", async () => {
  const nested = q.bootstrap(q.bootstrap(q.pacc, { resamples: 2000 }), { resamples: 2000 });
  await assertRejects(() => q.evaluate(nested, training, samples), q.QuantifyError, "the limit is");
});
