import {
  backtested,
  bayesianEmq,
  loadModel,
  logisticRegression,
  moss,
  pacc,
  predict,
  train,
} from "../../mod.ts";
import { assert, assertAllClose, assertEquals, assertStringIncludes } from "../assert.ts";
import { csv, quantify, testInFolder } from "./session.ts";

/** Days of one share, whose scores slide up and down: auto takes that for a change of shares. */
function day(index: number) {
  const { scores, labels } = moss(80, 0.5, 0.6, { seed: index });
  const power = [0.4, 2.2, 0.6, 1.7][index % 4];
  return labels.map((label, row) => ({
    day: `d${index}`,
    label,
    score: (scores[row] as number) ** power,
  }));
}

const past = [0, 1, 2, 3, 4, 5, 6, 7].flatMap(day);
const [scores, labels, groups] = [
  past.map((row) => row.score),
  past.map((row) => row.label),
  past.map((row) => row.day),
];
const today = day(8).map(({ score }) => score);
const FILES = {
  "past.csv": csv("day,label,score", past.map(Object.values)),
  "today.csv": csv("score", today),
  "days.csv": csv("day,score", [8, 9].flatMap(day).map(({ day, score }) => [day, score])),
};

testInFolder("backtested learns from --by, for one new group or several", FILES, async (folder) => {
  const expected = backtested(scores, { labels, groups }, today, { level: 0.8 });
  const one = await folder.json("past.csv today.csv -m backtested --by day --level 0.8");
  assertAllClose(one.interval.low, expected.interval.low, 1e-9);
  assertEquals(one.assumes, expected.assumes);
  await folder.quantify("past.csv --by day --save-model model.json");
  const again = "--model model.json -m backtested --level 0.8";
  assertEquals(await folder.json(`${again} today.csv --by day`), one);
  assertEquals((await folder.json(`${again} days.csv --by day`))[0].interval, one.interval);
  for (const test of ["today.csv", "days.csv --by day"]) {
    assertStringIncludes((await folder.quantify(`${again} ${test}`)).out, "is like the past ones");
  }
  await folder.quantify("past.csv -m cc --save-model plain.json");
  for (
    const [command, message] of [
      ["past.csv today.csv -m backtested", "needs --by"],
      ["past.csv days.csv -m backtested --by week", 'past.csv: it has no column "week"'],
      [`${again} days.csv --by dya`, 'no column "dya"'],
      ["past.csv today.csv -m cc --by day", 'no column "day"'],
      ["--model plain.json today.csv -m backtested", "holds no past groups"],
      ["--compare past.csv -m backtested", "no groups"],
    ]
  ) {
    const { code, err } = await folder.quantify(command);
    assert(code > 0 && err.includes(message), err);
  }
});

const LEARNER = "--learner logisticRegression --folds 4";

testInFolder("a learner's folds keep groups whole for backtested only", FILES, async (folder) => {
  const rows = scores.map((score) => [score]);
  for (const [method, options] of [[backtested, { groups }], [pacc, {}]] as const) {
    await folder.quantify(`past.csv ${LEARNER} -m ${method.name} --by day --save-model model.json`);
    const model = await train(method as typeof pacc, logisticRegression(), rows, labels, {
      folds: 4,
      ...options,
    });
    const test = today.map((score) => [score]);
    assertEquals(
      predict(loadModel(folder.read("model.json")), test).prevalence,
      predict(model, test).prevalence,
    );
  }
});

testInFolder(
  "auto is the default, with a warning where it missed the past groups",
  FILES,
  async (folder) => {
    for (const flags of ["", LEARNER]) {
      const [first] = await folder.json(`past.csv days.csv --by day ${flags}`);
      assertEquals(first.method, "auto");
      assertStringIncludes(first.warnings.join(), "Use --method backtested");
    }
    const { err } = await folder.quantify("past.csv days.csv --by day -m pacc");
    assert(!err.includes("backtested"));
  },
);

testInFolder("a method with an interval of its own is not bootstrapped", FILES, async (folder) => {
  const found = await folder.json(
    "past.csv today.csv -m bayesianEmq --interval --level 0.5 --seed 3",
  );
  const expected = bayesianEmq(scores, labels, today, { level: 0.5, seed: 3 });
  assertAllClose(found.interval.low, expected.interval!.low, 0.02);
  assertEquals([found.level, found.assumes, found.region], [0.5, expected.assumes, undefined]);
  assertStringIncludes((await quantify("a b -m bayesianEmq --resamples 50")).err, "of its own");
  const { out } = await folder.quantify("past.csv today.csv -m pacc --resamples 20");
  assertStringIncludes(out, "The interval assumes that");
});

const GRADES = ["low", "mid", "high"];
const graded = Array.from({ length: 30 }, (_, row) => {
  const k = row % 3;
  return { label: GRADES[k], scores: [0, 1, 2].map((j) => j === k ? 0.6 : 0.2) };
});

testInFolder("--classes gives an ordinal method its order", {
  "train.csv": csv("label,low,mid,high", graded.map(({ label, scores }) => [label, ...scores])),
  "test.csv": "high,low,mid\n0.2,0.5,0.3\n",
}, async (folder) => {
  const method = pacc.with({ curvaturePenalty: 0.1, classes: GRADES });
  const expected = method(graded.map((row) => row.scores), graded.map((row) => row.label), [[
    0.5,
    0.3,
    0.2,
  ]]);
  const command = "train.csv test.csv -m pacc --option curvaturePenalty=0.1";
  const found = await folder.json(`${command} --classes low,mid,high`);
  assertEquals(found.classes, GRADES);
  assertAllClose(found.prevalence, expected.prevalence, 1e-9);
  assertStringIncludes(
    (await folder.quantify(`${command} --classes low,mid`)).err,
    "--classes has",
  );
});
