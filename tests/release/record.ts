// Records this checkout as a release: deno task release:record NAME
import * as q from "@prevalence/quantify";
import { projectExamples } from "../examples.ts";
import { type SavedModel, writeRelease } from "./release.ts";
import { surface } from "./surface.ts";

const wine = await q.loadWine();
const everyThird = <T>(rows: T[], from: number) => rows.filter((_, row) => row % 3 === from);
const features = everyThird(wine.features, 0);
const newFeatures = everyThird(wine.features, 1).slice(0, 45);
const threeClasses = everyThird(wine.labels, 0);
const twoClasses = threeClasses.map((label) => label === threeClasses[0]);

function saved(name: string, model: q.Model | q.FittedQuantifier, test: number[][]): SavedModel {
  const text = q.saveModel(model, { metadata: { name } });
  const loaded = q.loadModel(text);
  const scores = loaded.classifier && q.predictScores(loaded, test);
  return { name, text, test, prevalence: q.predict(loaded, test).prevalence, scores };
}

async function everyMethod(labels: q.Label[]): Promise<SavedModel[]> {
  const learner = q.logisticRegression({ regularization: 20 });
  const scores = await q.outOfFoldScores(learner, features, labels);
  const test = q.predictScores(await q.train(q.pacc, learner, features, labels), newFeatures);
  const methods = Object.values<unknown>(q).filter((value): value is q.Quantifier =>
    typeof (value as q.Quantifier).toJSON === "function"
  );
  const configured = [q.bootstrap(q.pacc), q.dys.with({ strategy: "ovo", bins: 6 })];
  return [...methods, ...configured].map((method) => {
    const [rows, newRows] = method.input === "scores" ? [scores, test] : [features, newFeatures];
    const name = `${method.name}, ${new Set(labels).size} classes`;
    return saved(name, method.fit(rows, labels), newRows);
  });
}

async function everyLearner(labels: q.Label[]): Promise<SavedModel[]> {
  const models = [];
  const learners = [
    q.logisticRegression(),
    q.randomForest({ trees: 5 }),
    q.mlRandomForest({ trees: 5 }),
  ];
  for (const learner of learners) {
    for (const calibration of [undefined, "temperature", "biasCorrected"] as const) {
      const options = { calibration, folds: 3, featureNames: wine.featureNames };
      const model = await q.train(q.pacc, learner, features, labels, options);
      models.push(saved(`${learner.name}, ${calibration ?? "uncalibrated"}`, model, newFeatures));
    }
  }
  return models;
}

const [name] = Deno.args;
if (!/^[\w.-]+$/.test(name ?? "")) throw new Error("Name the release: its version or its commit");
const models = [];
for (const labels of [twoClasses, threeClasses]) {
  models.push(...await everyMethod(labels), ...await everyLearner(labels));
}
const { scores } = q.moss(500, 0.3, 0.3);
const summaries = [scores, scores.map((s) => [1 - s, s]), scores.map((s) => [1 - s, s / 2, s / 2])]
  .map((rows) => q.summarize(rows, { size: 32 }))
  .map((summary) => ({ text: q.saveSummary(summary), summary }));
writeRelease(name, await surface(), { examples: projectExamples(), models, summaries });
