import * as q from "../../mod.ts";
import { createRandom } from "../../lib/core/random.ts";
import { sum } from "../../lib/core/statistics.ts";
import { samplerOf } from "../../lib/evaluation/protocols/dirichlet.ts";
import {
  assert,
  assertAllClose,
  assertAlmostEquals,
  assertEquals,
  assertThrows,
} from "../assert.ts";
import { NO_WORKERS } from "../learners/tables.ts";

function dataOf(classes: number) {
  const labels = Array.from({ length: 2 * classes }, (_, row) => row % classes);
  return { features: labels.map((label) => [label]), labels };
}

const sharesOf = (protocol: q.Protocol) => Array.from(protocol, ({ prevalence }) => prevalence);
const mean = (values: number[]) => sum(values) / values.length;

Deno.test("the Dirichlet protocol has the distribution's means and variances", () => {
  for (const concentration of [[8, 3, 1], [0.2, 0.1, 0.5]]) {
    const shares = sharesOf(q.dirichletProtocol(dataOf(3), concentration, { repeats: 2000 }));
    const total = sum(concentration);
    concentration.forEach((own, k) => {
      const expected = own / total;
      const variance = expected * (1 - expected) / (total + 1);
      assertAlmostEquals(mean(shares.map((p) => p[k])), expected, 4 * Math.sqrt(variance / 2000));
      assertAlmostEquals(mean(shares.map((p) => (p[k] - expected) ** 2)) / variance, 1, 0.2);
    });
  }
});

Deno.test("a concentration of 1 is uniform, and a tiny one gives samples of one class", () => {
  const flat = q.dirichletProtocol(dataOf(4), 1);
  assertEquals([flat.name, flat.length], ["dirichlet", 100]);
  assertEquals([...flat], [...q.uniformProtocol(dataOf(4), { repeats: 100 })]);
  const tops = sharesOf(q.dirichletProtocol(dataOf(2), 0.001)).map((p) => Math.max(...p));
  assert(mean(tops) > 0.98);
});

/** Each class's distribution function over whole rows, by the midpoint rule on the triangle. */
function marginals(concentration: number[], low: number[], high: number[], total: number) {
  const masses = low.map(() => new Float64Array(total + 1));
  // Near 0 the rule runs over the square root of a share, in which the density has no pole.
  const cells = (k: number) =>
    Array.from({ length: 400 }, (_, i) => {
      const root = Math.sqrt(low[k]) + (Math.sqrt(high[k]) - Math.sqrt(low[k])) * (i + 0.5) / 400;
      return [root ** 2, root ** (2 * concentration[k] - 1)];
    });
  const seconds = cells(1);
  for (const [first, own] of cells(0)) {
    for (const [second, other] of seconds) {
      const third = total - first - second;
      if (third < low[2] || third > high[2]) continue;
      const mass = own * other * third ** (concentration[2] - 1);
      [first, second, third].forEach((rows, k) => masses[k][Math.ceil(rows)] += mass);
    }
  }
  return masses.map(cumulative);
}

function cumulative(masses: Float64Array) {
  const total = sum(masses);
  let below = 0;
  return masses.map((mass) => below += mass / total);
}

Deno.test("bounded shares have the exact distribution", () => {
  const cases = [
    [[1, 1, 1], [0, 0, 0], [80, 80, 80]],
    [[1, 1, 1], [4, 60, 100], [100, 70, 130]],
    [[0.5, 0.5, 0.3], [0, 0, 10], [60, 160, 30]],
    [[0.1, 0.1, 0.1], [2, 2, 2], [200, 200, 200]],
    [[9, 0.5, 4], [10, 100, 5], [200, 200, 40]],
    [[6, 6, 1], [2, 2, 120], [200, 200, 200]],
  ];
  const [total, draws] = [200, 12_000];
  for (const [concentration, low, high] of cases) {
    const draw = samplerOf({ concentration, bounds: { low, high, total } });
    const random = createRandom(0);
    const counts = low.map(() => new Float64Array(total + 1));
    for (let i = 0; i < draws; i++) draw(random).forEach((rows, k) => counts[k][Math.ceil(rows)]++);
    marginals(concentration, low, high, total).forEach((expected, k) =>
      // Kolmogorov's bound at the 0.1% level.
      assertAllClose(cumulative(counts[k]), expected, 1.95 / Math.sqrt(draws), `${concentration}`)
    );
  }
});

Deno.test("true shares keep tight bounds on many classes, also after rounding to rows", () => {
  const cases: [number, number, q.ShareBounds & q.SamplingOptions][] = [
    [26, 1, { minShare: 0.0375, maxShare: 0.0395, sampleSize: 1000 }],
    [200, 1, { maxShare: 0.006, sampleSize: 1000 }],
    [10, 0.05, { maxShare: 0.11 }],
    [3, 1000, { minShare: [0.9, 0, 0.001], sampleSize: 1000 }],
    [3, 1, { minShare: [0.07, 0.29, 0], maxShare: [0.07, 0.57, 1] }],
  ];
  for (const [classes, concentration, options] of cases) {
    const { minShare = 0, maxShare = 1 } = options;
    const at = (bound: number | readonly number[], k: number) => [bound].flat().at(k) ?? +bound;
    const shares = sharesOf(
      q.dirichletProtocol(dataOf(classes), concentration, { ...options, repeats: 20 }),
    );
    assert(
      shares.every((p) => p.every((own, k) => at(minShare, k) <= own && own <= at(maxShare, k))),
    );
    assert(new Set(shares.map(String)).size > 1);
  }
});

Deno.test("bounds that leave one prevalence, or all of them, or no room for a class", () => {
  const only = (options: object) => q.uniformProtocol(dataOf(4), options).at(5).prevalence;
  assertEquals(only({ minShare: 0.25 }), [0.25, 0.25, 0.25, 0.25]);
  assertEquals(only({ maxShare: [0.1, 0.2, 0.3, 0.4] }), [0.1, 0.2, 0.3, 0.4]);
  assertEquals(only({ minShare: 0, maxShare: [1, 1, 1, 1] }), only({}));
  assertEquals(only({ classes: [0, 1, 2, 3, 4], maxShare: [1, 1, 1, 1, 0] })[4], 0);
});

Deno.test("impossible bounds are refused with their cause", () => {
  const refused = (options: object, part: string) =>
    [q.uniformProtocol, q.artificialProtocol].forEach((protocol) =>
      assertThrows(() => protocol(dataOf(3), options), q.QuantifyError, part)
    );
  refused({ minShare: 0.4 }, "the 3 classes need at least a share of 1.2 in all");
  refused({ maxShare: 0.3 }, "can have at most a share of 0.9 in all");
  refused({ minShare: [0, 0.6, 0], maxShare: 0.5 }, "1 needs at least a share of 0.6 and at most");
  refused({ minShare: 0.331 }, "in samples of 100 rows: the 3 classes need at least 102 rows");
  refused({ maxShare: [1, 1, 0.001] }, "allows 2 less than one row");
  refused({ minShare: [0.1, 0.1] }, "2 values for the classes");
  refused({ maxShare: 50 }, "a number from 0 to 1");
  assertThrows(() => q.dirichletProtocol(dataOf(3), [1, 2]), q.QuantifyError, "2 values");
  assertThrows(() => q.dirichletProtocol(dataOf(3), 0), q.QuantifyError, "concentration");
});

Deno.test("a grid is laid over the bounds", () => {
  const grid = (classes: number, options: object) =>
    sharesOf(q.artificialProtocol(dataOf(classes), { repeats: 1, ...options }));
  const rare = grid(2, { points: 5, minShare: [0, 0.02], maxShare: [1, 0.1] });
  assertEquals(rare.map((p) => p[1]), [0.02, 0.04, 0.06, 0.08, 0.1]);
  assertEquals(
    grid(4, { points: 11, maxShare: 0.4 }),
    grid(4, { points: 11 }).filter((p) => Math.max(...p) <= 0.4),
  );
  assertEquals(grid(3, { points: 2, minShare: 0.1 }), [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [
    0.1,
    0.1,
    0.8,
  ]]);
  assertEquals(grid(2, { minShare: 0.5 }), [[0.5, 0.5]]);
  assertThrows(() => grid(3, { points: 2, maxShare: 0.5 }), q.QuantifyError, "Raise points");
  assertThrows(() => grid(26, { minShare: 0.01 }), q.QuantifyError, "over 100,000 samples");
});

Deno.test("workers draw the same bounded samples", { ignore: NO_WORKERS }, async () => {
  const data = q.moss(100, 0.5, 0.3);
  const samples = q.dirichletProtocol(data, [0.5, 2], { minShare: 0.4, repeats: 8 });
  const { rows } = await q.evaluate(q.pcc, data, samples, { workers: 2 });
  assertEquals(rows.map(({ truth }) => truth), sharesOf(samples));
});
