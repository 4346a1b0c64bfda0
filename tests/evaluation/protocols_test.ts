import { QuantifyError } from "../../lib/core/errors.ts";
import { prevalenceOf } from "../../lib/core/labels.ts";
import { sum } from "../../lib/core/statistics.ts";
import type { LabelledData } from "../../lib/evaluation/labelled_data.ts";
import { mossProtocol } from "../../lib/evaluation/protocols/moss_protocol.ts";
import {
  artificialProtocol,
  givenProtocol,
  naturalProtocol,
  uniformProtocol,
} from "../../lib/evaluation/protocols/data_protocols.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertNotEquals,
  assertThrows,
} from "../assert.ts";

/** Rows whose one feature is their row number, with `counts[k]` rows of class k. */
function dataWith(...counts: number[]) {
  const labels = counts.flatMap((count, k) => new Array<number>(count).fill(k));
  return { features: labels.map((_, row) => [row]), labels };
}

const average = (values: number[]) => sum(values) / values.length;

Deno.test("a sample's rows, features, labels and prevalence agree", () => {
  const data = dataWith(50, 8, 30);
  const options = { sampleSize: 20, repeats: 3 };
  const protocols = [
    uniformProtocol(data, options),
    naturalProtocol(data, options),
    artificialProtocol(data, { ...options, points: 3 }),
    givenProtocol(data, [[0.1, 0.9, 0]], options),
  ];
  for (const protocol of protocols) {
    assertEquals([...protocol].length, protocol.length);
    for (const { rows, features, labels, prevalence, classes } of protocol) {
      assertEquals(rows.length, 20);
      assertEquals(features.flat(), rows);
      assertEquals(labels, rows.map((row) => data.labels[row]));
      assertEquals(prevalence, prevalenceOf(labels, { classes }));
    }
  }
});

Deno.test("samples depend on the seed and their index, not on what was drawn before", () => {
  const data = dataWith(40, 40);
  const protocol = uniformProtocol(data, { sampleSize: 30, repeats: 6 });
  const backwards = [-1, -2, -3, -4, -5, -6].map((index) => protocol.at(index));
  assertEquals([...protocol], backwards.reverse());
  assertEquals(uniformProtocol(data, { sampleSize: 30, repeats: 99 }).at(5), protocol.at(5));
  assertNotEquals(uniformProtocol(data, { sampleSize: 30, seed: 1 }).at(5), protocol.at(5));
  assertThrows(() => protocol.at(6), QuantifyError, "sample 6 of 6");
});

Deno.test("protocols are lazy", () => {
  const vast = uniformProtocol(dataWith(5, 5), { sampleSize: 10_000_000, repeats: 100_000 });
  assertEquals(vast.length, 100_000);
});

Deno.test("a protocol keeps its own copy of the data, and the form of its scores", () => {
  const data = { scores: [0.25, 0.75], labels: ["ham", "spam"] };
  const protocol = givenProtocol(data, [[0, 1]], { sampleSize: 2 });
  data.scores[1] = 0;
  data.labels[1] = "eggs";
  assertEquals([protocol.at(0).scores, protocol.at(0).labels], [[0.75, 0.75], ["spam", "spam"]]);
  const pairs = { scores: [[1, 0], [0, 1]], labels: [0, 1] };
  assertEquals(givenProtocol(pairs, [[1, 0]], { sampleSize: 1 }).at(0).scores, [[1, 0]]);
});

Deno.test("rows repeat only where a class has too few, and each is as likely as any other", () => {
  const protocol = givenProtocol(dataWith(20, 4), [[0.5, 0.5]], { sampleSize: 20, repeats: 1000 });
  const counts = new Array<number>(24).fill(0);
  for (const { rows } of protocol) {
    assertEquals(new Set(rows.filter((row) => row < 20)).size, 10);
    for (const row of rows) counts[row]++;
  }
  assertAllClose(counts.slice(0, 20), new Array(20).fill(500), 4 * Math.sqrt(1000 / 4));
  assertAllClose(counts.slice(20), new Array(4).fill(2500), 4 * Math.sqrt(10_000 * 3 / 16));
});

Deno.test("the grid holds each of its prevalences once", () => {
  const options = { points: 6, repeats: 1, sampleSize: 5 };
  const grid = (...counts: number[]) =>
    Array.from(artificialProtocol(dataWith(...counts), options), (sample) => sample.prevalence);
  assertEquals(grid(5, 5).map(([, share]) => share), [0, 0.2, 0.4, 0.6, 0.8, 1]);
  const four = grid(5, 5, 5, 5);
  assertEquals([four.length, new Set(four.map(String)).size], [56, 56]);
});

Deno.test("a grid that would explode is refused with its size", () => {
  const classes = (count: number) => dataWith(...new Array(count).fill(1));
  const size = "100,150,050 samples (10,015,005 prevalences × 10 repeats)";
  assertThrows(() => artificialProtocol(classes(10)), QuantifyError, size);
  const vast = () => artificialProtocol(classes(1000), { points: 10_000 });
  assertThrows(vast, QuantifyError, "about 10^1453 samples");
});

Deno.test("uniform prevalences are uniform on the simplex", () => {
  const protocol = uniformProtocol(dataWith(9, 9, 9), { sampleSize: 101, repeats: 2000 });
  const all = Array.from(protocol, (sample) => sample.prevalence);
  for (const k of [0, 1, 2]) {
    assertAlmostEquals(average(all.map((shares) => shares[k])), 1 / 3, 0.02);
    // A corner triangle is a quarter of the area; normalised uniform draws would give a sixth.
    assertAlmostEquals(average(all.map((shares) => Number(shares[k] > 0.5))), 1 / 4, 0.03);
  }
});

Deno.test("rounding to whole rows favours no class", () => {
  const protocol = givenProtocol(dataWith(5, 5), [[0.5, 0.5]], { sampleSize: 3, repeats: 1000 });
  assertAlmostEquals(average(Array.from(protocol, (sample) => sample.prevalence[0])), 0.5, 0.02);
});

Deno.test("natural samples scatter around the data's prevalence", () => {
  const shares = Array.from(naturalProtocol(dataWith(900, 100)), (sample) => sample.prevalence[1]);
  assertAlmostEquals(average(shares), 0.1, 0.008);
  assert(new Set(shares).size > 5);
});

Deno.test("groups are samples as they stand", () => {
  const protocol = naturalProtocol(dataWith(2, 3), { groups: ["b", "a", "b", "a", "a"] });
  assertEquals(Array.from(protocol, ({ group, rows, prevalence }) => [group, rows, prevalence]), [
    ["b", [0, 2], [1 / 2, 1 / 2]],
    ["a", [1, 3, 4], [1 / 3, 2 / 3]],
  ]);
});

Deno.test("given prevalences follow the order of classes", () => {
  const [sample] = givenProtocol(dataWith(5, 5), [[0.9, 0.1, 0]], { classes: [1, 0, 7] });
  assertEquals(prevalenceOf(sample.labels), [0.1, 0.9]);
});

Deno.test("MoSS samples cover each merging factor at each prevalence", () => {
  const protocol = mossProtocol({
    mergingFactors: [0.1, 0.9],
    points: 3,
    repeats: 2,
    sampleSize: 2000,
  });
  const samples = [...protocol];
  assertEquals(
    samples.map((sample) => sample.prevalence[1]).join(),
    "0,0,0.5,0.5,1,1,0,0,0.5,0.5,1,1",
  );
  assertNotEquals(samples[0].scores, samples[1].scores);
  for (const { scores, labels, mergingFactor, prevalence } of samples) {
    assertEquals(prevalenceOf(labels, { classes: [0, 1] }), prevalence);
    const ownScores = scores.map((score, row) => labels[row] ? score : 1 - score);
    assertAlmostEquals(average(ownScores), 1 / (1 + mergingFactor), 0.025);
  }
  for (
    const { labels, prevalence } of mossProtocol({ points: 101, repeats: 1, mergingFactors: [0] })
  ) {
    assertEquals(prevalenceOf(labels, { classes: [0, 1] }), prevalence);
  }
});

Deno.test("bad data and options are refused at once", () => {
  const data = dataWith(2, 2);
  const cases: [() => unknown, string][] = [
    [() => uniformProtocol([0, 1] as unknown as LabelledData), "expected { scores, labels }"],
    [() => uniformProtocol({ labels: [0, 1] }), 'it has the keys ["labels"]'],
    [() => uniformProtocol({ ...data, weights: [1, 1, 1, 1] }), "cannot have weights"],
    [() => uniformProtocol({ scores: [0.5], labels: [0, 1] }), "2 labels for 1 row of scores"],
    [() => uniformProtocol({ scores: [0.5, NaN], labels: [0, 1] }), "test.scores: row 1 is NaN"],
    [() => uniformProtocol(dataWith(3)), "every row is 0"],
    [() => uniformProtocol(data, { classes: [0, 1, 2] }), "the class 2 has no rows"],
    [() => uniformProtocol(data, { sampleSize: 0.5 }), "sampleSize"],
    [() => uniformProtocol(data, { points: 3 } as object), 'Unknown option "points"'],
    [() => givenProtocol(data, []), "prevalences: expected a list"],
    [() => givenProtocol(data, [0.2, 0.8] as never), "prevalences[0]: expected the shares"],
    [() => givenProtocol(data, [[0.5, 0.5], [0.5, 0.4]]), "prevalences[1]: its shares sum to 0.9"],
    [() => givenProtocol(data, [[0.5, 0.5, 0]]), "it has 3 shares"],
    [() => naturalProtocol(data, { groups: [1, 2] }), "2 values for 4 rows"],
    [() => naturalProtocol(data, { groups: [1, 2, NaN, 2] }), "groups: row 2 is NaN"],
    [() => naturalProtocol(data, { groups: [1, 1, 2, 2], repeats: 3 }), "with groups"],
    [() => mossProtocol({ mergingFactors: [2] }), "mergingFactors"],
    [() => mossProtocol({ repeats: 1000 }), "105,000 samples"],
  ];
  for (const [run, message] of cases) assertThrows(run, QuantifyError, message);
});
