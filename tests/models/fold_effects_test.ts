// The folds' classifiers differ from the final one. That must neither bias a share nor pass for drift.
import { createRandom } from "../../lib/core/random.ts";
import * as q from "../../mod.ts";
import { assertAlmostEquals, assertEquals, assertMatch } from "../assert.ts";

const linear = q.logisticRegression();

function group(name: number, share: number, rows = 1500) {
  const random = createRandom(name);
  return Array.from({ length: rows }, (_, row) => {
    const label = Number(row < share * rows);
    return { name, x: random() + random() + random() + 0.75 * label, label };
  });
}

Deno.test("groups that differ only in their shares give unbiased training scores", async () => {
  const past = [0.1, 0.5, 0.9].flatMap((share, name) => group(name, share));
  const own: q.Learner = { fit: (rows, labels) => linear.fit(rows, labels) };
  const balanced = linear.with({ classWeights: "balanced" });
  for (const learner of [linear, own, balanced, q.randomForest({ trees: 5, minLeafRows: 30 })]) {
    const model = await q.train(q.pacc, learner, past, "label", { groups: "name" });
    assertAlmostEquals(q.predict(model, group(9, 0.2, 4000)).prevalence[1], 0.2, 0.03);
  }
});

Deno.test("a few categories raise no false alarm of drift, and real drift in them is seen", async () => {
  const random = createRandom(1);
  const rows = Array.from({ length: 3000 }, (_, row) => {
    const label = row % 5 < 2;
    const [plan, device] = [0.8, 0.7].map((rate) => random() < (label ? rate : 1 - rate));
    return { plan, device, label };
  });
  const model = await q.train(q.auto, linear, rows, "label");
  assertEquals(q.predict(model, rows).warnings, []);
  const drifted = rows.map((row, at) => at % 3 ? row : { ...row, plan: true, device: false });
  assertMatch(q.predict(model, drifted).warnings.join(), /have drifted/);
});
