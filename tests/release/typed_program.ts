// A program in the first release's types and functions, with uses that no example has. It must go on
// type-checking as it is: mend the library, never this file.
import * as q from "@prevalence/quantify";

const { features, labels } = await q.loadBreastCancer();
const data: q.LabelledData = { features: features.map((row) => row.slice(0, 4)), labels };
const [known, fresh] = q.split({ features: features.map((row) => row.slice(0, 4)), labels });
const linear: q.BuiltInLearner<q.LogisticRegressionOptions> = q.logisticRegression();
const options: q.TrainOptions = { folds: 3, calibration: "temperature" };
const model: q.Model = await q.train(q.pacc, linear, known.features, known.labels, options);
const scores: number[][] = await q.outOfFoldScores(linear, known.features, known.labels);
const test: number[][] = q.predictScores(model, fresh.features);

// Stand-ins for the library's functions.
function countedFit(fitted: q.FittedQuantifier): q.FittedQuantifier {
  const { classes, quantifier } = fitted;
  return Object.assign((rows: q.TestScores) => fitted(rows), { classes, quantifier });
}
const wrapper: q.Quantifier = Object.assign(
  (training: q.Scores, classes: ArrayLike<q.Label>, rows: q.TestScores) =>
    q.dys(training, classes, rows),
  {
    input: q.dys.input,
    options: q.dys.options,
    fit: (training: q.Scores, classes: ArrayLike<q.Label>) =>
      countedFit(q.dys.fit(training, classes)),
    with: () => wrapper,
    toJSON: () => q.dys.toJSON(),
  },
);
const classifier: q.FittedLearner = Object.assign(
  (rows: q.Features) => q.predictScores(model, rows),
  { classes: model.classes },
);
const standIn: q.Model = { ...model, classifier, fitted: countedFit(model.fitted) };
const ownLearner: q.Learner = {
  fit(rows, classes): q.Classifier {
    const benign = rows.filter((_, row) => classes[row] === 0);
    const radius = benign.reduce((total, [first]) => total + first, 0) / benign.length;
    return (given) => given.map(([first]) => 1 / (1 + Math.exp(radius + 2 - first)));
  },
};
const ownScores: q.Scores = (await ownLearner.fit(known.features, [0, 1]))(fresh.features);

// Arguments passed on, and functions as callbacks.
const callHdy = (...given: Parameters<typeof q.hdy>): q.Estimate => q.hdy(...given);
const callPredict = (...given: Parameters<typeof q.predict>): q.Estimate => q.predict(...given);
const callTrain = (...given: Parameters<typeof q.train>): Promise<q.Model> => q.train(...given);
const callSplit = (...given: Parameters<typeof q.split>) => q.split(...given);
const callDrift = (...given: Parameters<typeof q.checkDrift>) => q.checkDrift(...given);
const predicted: ReturnType<typeof q.predict> = q.predict(model, fresh.features);
const asFunction: (a: number[][], b: string[], c: number[][]) => q.Estimate = q.emq;
const batches = [fresh.features.slice(0, 40), fresh.features.slice(40)];
const predictWith = q.predict.bind(null, model);

function firstHalf<Data extends q.LabelledData>(all: Data): q.DataSubset<Data> {
  return q.split(all)[0];
}
const subset: q.LabelledData = firstHalf(data);
const samples = q.uniformProtocol({ scores, labels: known.labels }, { repeats: 2 });
const drawn: number[][][] = [...samples].map((sample) => sample.scores);

// Options written out in full, and results taken apart.
const bootstrapOptions: q.BootstrapOptions = {
  quantifier: q.pacc,
  level: 0.9,
  resamples: 20,
  seed: 1,
};
const bounded = q.bootstrap(q.pacc).with(bootstrapOptions)(scores, known.labels, test);
const interval: q.Interval = bounded.interval;
const byHand: q.Estimate<undefined> = {
  method: "guess",
  classes: ["benign", "malignant"],
  prevalence: [0.5, 0.5],
  byClass: { benign: 0.5, malignant: 0.5 },
  details: undefined,
  warnings: [],
};
const report: q.Report = await q.evaluate([q.cc, q.smm], { scores, labels: known.labels }, {
  scores: test,
  labels: fresh.labels,
});

const estimates: q.Estimate[] = [
  predicted,
  byHand,
  wrapper(scores, known.labels, test),
  wrapper.fit(scores, known.labels)({ scores: test, weights: test.map((_, row) => 1 + row % 3) }),
  standIn.fitted(standIn.classifier!(fresh.features)),
  callHdy(scores, known.labels, test, { positive: "malignant" }),
  callPredict(await callTrain(q.acc, ownLearner, known.features, known.labels), fresh.features),
  asFunction(scores, known.labels, test),
  ...batches.map(predictWith),
  ...batches.map(model.classifier!).map(model.fitted),
  ...[model].map((one) => q.saveModel(one)).map(q.loadModel).map((one) =>
    q.predict(one, batches[0])
  ),
];

/** What the program finds, which a release's record holds. */
export const answers: number[] = [
  ...estimates.flatMap(({ prevalence }) => prevalence),
  ...q.prevalenceOf(subset.labels),
  ...q.prevalenceOf(callSplit(data)[1].labels),
  ...drawn.map((rows) => rows[0][0]),
  ...report.rows.slice(0, 4).flatMap(({ estimate }) => estimate),
  (ownScores as number[]).length,
  interval.low.length,
  Number(callDrift(scores, known.labels, test).drifted),
];
