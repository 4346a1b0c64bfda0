import { Matrix } from "ml-matrix";
import {
  acc,
  bootstrap,
  checkDrift,
  dys,
  edx,
  type Estimate,
  kdeyCS,
  kdeyHD,
  kdeyML,
  type Label,
  predict,
  QuantifyError,
  type Scores,
  train,
} from "../../mod.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertThrows,
} from "../assert.ts";
import { classifierScores, everyQuantifier, onScores } from "./scores.ts";

const two = classifierScores([40, 25], 1);
const twoTest = classifierScores([8, 22], 2).scores;
const three = classifierScores([30, 20, 25], 3);
const threeTest = classifierScores([5, 15, 10], 4).scores;
const single = (rows: number[][], k = 1) => rows.map((row) => row[k]);

function assertWhole({ prevalence, method }: Estimate, classes: number) {
  assertEquals(prevalence.length, classes, method);
  assert(prevalence.every((share) => share >= 0), method);
  assertAlmostEquals(prevalence.reduce((a, b) => a + b), 1, 1e-12, method);
}

const assertWarns = ({ warnings, method }: Estimate, pattern: RegExp) =>
  assertMatch(warnings.join(" "), pattern, method);

Deno.test("a class that is never predicted gives ACC an estimate with a warning", () => {
  const never = (rows: number[][]) =>
    rows.map(([a, b]) => [0.9 * a / (a + b), 0.9 * b / (a + b), 0.1]);
  const estimate = acc(never(three.scores), three.labels, never(threeTest));
  assertWhole(estimate, 3);
  assertWarns(estimate, /singular/);
  assertEquals(acc(three.scores, three.labels, threeTest).warnings, []);
});

Deno.test("a named class with no training rows gets 0 and a warning", () => {
  const { scores, labels } = classifierScores([30, 0, 25], 3);
  for (const quantifier of everyQuantifier) {
    const estimate = quantifier(scores, labels, threeTest, { classes: [0, 1, 2] });
    assertWhole(estimate, 3);
    assertEquals(estimate.prevalence[1], 0);
    assertWarns(estimate, /class 1 has no training rows/);
  }
  for (const quantifier of onScores) {
    assertThrows(
      () => quantifier(scores, labels, threeTest),
      QuantifyError,
      "3 columns, but there are 2 classes",
    );
  }
});

Deno.test("a test sample of one class, one row or equal rows gets a whole estimate", () => {
  const samples = [classifierScores([9, 0, 0]).scores, [threeTest[0]], Array(9).fill([0, 1, 0])];
  for (const quantifier of everyQuantifier) {
    const quantify = quantifier.fit(three.scores, three.labels);
    for (const sample of samples) assertWhole(quantify(sample), 3);
  }
});

Deno.test("any labels work, and sort as scikit-learn sorts them", () => {
  const namings: Label[][] = [[2, 10], ["10", "2"], ["Z", "__proto__"], [false, true], [1, 2], [
    "\uffff",
    "😀",
  ]];
  for (const quantifier of everyQuantifier) {
    const { prevalence } = quantifier(two.scores, two.labels, twoTest);
    for (const names of namings) {
      const estimate = quantifier(two.scores, two.labels.map((k) => names[k]), twoTest);
      assertEquals([estimate.classes, estimate.prevalence], [names, prevalence], quantifier.name);
      assertEquals(names.map((name) => estimate.byClass[String(name)]), prevalence);
    }
    const powers = three.labels.map((k) => [0, 10, 100][k]);
    assertEquals(quantifier(three.scores, powers, threeTest).classes, [0, 10, 100]);
  }
});

Deno.test("a score for the first class draws a warning, and positive puts it right", () => {
  const labels = two.labels.map((k) => ["ok", "fraud"][k]);
  for (const quantifier of onScores) {
    const [train, test] = [single(two.scores), single(twoTest)];
    assertWarns(quantifier(train, labels, test), /positive: "fraud"/);
    const estimate = quantifier(train, labels, test, { positive: "fraud" });
    const expected = quantifier(train, two.labels, test);
    // These draw at random class by class, and the classes have changed places.
    const tolerance = /^(kdeyHD|ensemble|bayesian)/.test(quantifier.name) ? 0.05 : 1e-6;
    assertAlmostEquals(estimate.byClass.fraud, expected.prevalence[1], tolerance, quantifier.name);
    assertEquals(estimate.warnings, expected.warnings);
  }
});

Deno.test("classes with the same scores give the training prevalence, with a warning", () => {
  const labels = [0, 0, 0, 0, 0, 0, 1, 1];
  for (const quantifier of everyQuantifier) {
    for (const scores of [labels.map(() => 0.5), labels.map((_, i) => i % 2 ? 0.2 : 0.9)]) {
      const estimate = quantifier(scores, labels, [0.9, 0.9, 0.1]);
      assertAllClose(estimate.prevalence, [0.75, 0.25], 1e-12, quantifier.name);
      assertWarns(estimate, /tell nothing/);
    }
  }
});

Deno.test("scores of exactly 0 and 1, and rounded rows, work", () => {
  const labels = [...Array(100).keys()].map((i) => i % 2);
  const test = labels.map((_, i) => Number(i < 80));
  const rounded = (rows: number[][]) => rows.map((row) => row.map((score) => +score.toFixed(2)));
  assert(rounded(three.scores).some(([a, b, c]) => Math.abs(a + b + c - 1) > 0.005));
  for (const quantifier of onScores) {
    const expected = quantifier.name === "mlpe" ? 0.5 : 0.8;
    assertAlmostEquals(
      quantifier(labels, labels, test).prevalence[1],
      expected,
      0.02,
      quantifier.name,
    );
    assertWhole(quantifier(rounded(three.scores), three.labels, rounded(threeTest)), 3);
  }
});

Deno.test("bad input names the argument, the row and the value", () => {
  const [scores, labels] = [[0.1, 0.2, 0.8, 0.9], [0, 0, 1, 1]];
  const cases: [unknown, unknown, unknown, string][] = [
    [[0.1, NaN, 0.8, 0.9], labels, scores, "scoresTrain: row 1 is NaN"],
    [scores, labels, [0.5, 0.5, null], "scoresTest: row 2 is null"],
    [scores, labels, ["0.5"], 'scoresTest: row 0 is "0.5"'],
    [scores, labels, [0.5, 1.7], "scoresTest: row 1 is 1.7"],
    [scores, labels, [[0.5, 0.5], [1]], "scoresTest: row 1 has 1 value, but row 0 has 2"],
    [scores, labels, [[0.5, 0.7]], "scoresTest: row 0 sums to 1.2"],
    [scores, labels, [], "scoresTest: it has no rows"],
    [scores, labels, undefined, "scoresTest: expected an array, not undefined"],
    [scores, labels, { scores, weights: [1, -1, 1, 1] }, "scoresTest.weights: row 1 is -1"],
    [scores, labels, { scores, weights: [0, 0, 0, 0] }, "scoresTest.weights: they sum to 0"],
    [scores, labels, { scores, weights: [1] }, "1 weight for 4 rows"],
    [scores, [0, 1], scores, "labels: 2 labels for 4 rows"],
    [scores, [1, 1, 1, 1], scores, "labels: every row is 1"],
    [scores, [0, null, 1, 1], scores, "labels: row 1 is null"],
    [scores, [0, "0", 1, 1], scores, 'labels: row 1 is the string "0"'],
  ];
  for (const quantifier of onScores) {
    for (const [train, own, test, message] of cases) {
      assertThrows(
        () => quantifier(train as Scores, own as Label[], test as Scores),
        QuantifyError,
        message,
      );
    }
    assertThrows(
      () => quantifier.with({ bandwith: 1 }),
      QuantifyError,
      'Unknown option "bandwith"',
    );
  }
});

Deno.test("a call is pure: repeatable to the bit, owing nothing to others, keeping no argument", () => {
  for (const quantifier of everyQuantifier) {
    const [scores, labels, test] = structuredClone([two.scores, two.labels, twoTest] as const);
    const quantify = quantifier.fit(scores, labels);
    const expected = structuredClone(quantify(test));
    assertEquals([scores, labels, test], [two.scores, two.labels, twoTest]);

    quantifier(three.scores, three.labels, threeTest);
    quantify(two.scores);
    quantify(test).prevalence.fill(0);
    scores.forEach((row) => row.reverse());
    labels.reverse();
    assertEquals(quantify(test), expected, quantifier.name);
    assertEquals(quantifier(two.scores, two.labels, twoTest), expected, quantifier.name);
  }
});

Deno.test("every form of scores gives the same answer", () => {
  const forms = [
    (rows: number[][]) => new Matrix(rows),
    (rows: number[][]) => rows.map((row) => Float64Array.from(row)),
    single,
    (rows: number[][]) => Float64Array.from(single(rows)),
  ];
  for (const quantifier of onScores) {
    const { prevalence } = quantifier(two.scores, two.labels, twoTest);
    for (const form of forms) {
      const estimate = quantifier(form(two.scores), Int8Array.from(two.labels), form(twoTest));
      assertAllClose(estimate.prevalence, prevalence, 1e-7, quantifier.name);
    }
  }
});

Deno.test("rows with no density give a finite estimate and a warning", () => {
  const many = classifierScores(Array(26).fill(4), 5);
  const manyTest = classifierScores(Array(26).fill(1), 6).scores;
  const unreachable = [
    ...[kdeyML, kdeyHD, kdeyCS].map((method) =>
      method(many.scores, many.labels, manyTest, { bandwidth: 0.001 })
    ),
    ...(["tophat", "epanechnikov", "linear", "cosine"] as const).flatMap((kernel) =>
      [kdeyML, kdeyHD].map((method) => method([0, 0.1, 0.9, 1], [0, 0, 1, 1], [0.5], { kernel }))
    ),
  ];
  for (const estimate of unreachable) {
    assertWhole(estimate, estimate.classes.length);
    assertWarns(estimate, /no density/);
  }
  const partly = kdeyML([0, 1], [0, 1], [0, 0.5, 1, 1, 1], { kernel: "tophat" });
  assertAllClose(partly.prevalence, [0.25, 0.75], 1e-9);
  assertWarns(partly, /^20% of the test rows have no density/);
});

Deno.test("methods on features give one answer in any unit, and refuse what would overflow", () => {
  const inUnit = (rows: number[][], unit: number) =>
    rows.map((row) => row.map((x) => (x + 3) * unit));
  const euclidean = edx.with({ metric: "euclidean" });
  for (
    const quantifier of [...everyQuantifier.filter(({ input }) => input === "features"), euclidean]
  ) {
    const { prevalence } = quantifier(three.scores, three.labels, threeTest);
    for (const unit of [1e-30, 1e6, 1e30]) {
      const estimate = quantifier(
        inUnit(three.scores, unit),
        three.labels,
        inUnit(threeTest, unit),
      );
      assertAllClose(estimate.prevalence, prevalence, 1e-5, `${quantifier.name} in ${unit}`);
    }
    assertThrows(
      () => quantifier(three.scores, three.labels, [[0, 1e200, 0]]),
      QuantifyError,
      "featuresTest: row 0, column 1 is 1e+200",
    );
  }
});

Deno.test("slips in a call are named, with the way to put them right", () => {
  const [train, test] = [single(two.scores), single(twoTest)];
  const loose = dys as (...args: unknown[]) => unknown;
  assertThrows(
    () => loose(train, test, two.labels),
    QuantifyError,
    "look like scores; the order is",
  );
  assertThrows(() => loose(train, two.labels, two), QuantifyError, "pass its .scores");
  assertThrows(() => loose({ bins: 4 }), QuantifyError, "use dys.with(");
  const quantify = dys.fit(train, two.labels);
  assertThrows(
    () => (quantify as typeof loose)(test, { bins: 4 }),
    QuantifyError,
    "give options to fit",
  );
  assertEquals([test].map(quantify), [quantify(test)]);
});

Deno.test("weights that are shares, not counts, get a warning", async () => {
  const shares = { scores: twoTest, weights: twoTest.map(() => 1 / twoTest.length) };
  const model = await train(bootstrap(dys), (rows: number[][]) => rows, two.scores, two.labels);
  assertEquals(predict(model, twoTest).method, "dys");
  for (
    const { warnings } of [
      dys(two.scores, two.labels, shares),
      predict(model, shares),
      checkDrift(two.scores, two.labels, shares),
    ]
  ) {
    assertMatch(warnings[0], /these 30 sum to only 1,/);
  }
});
