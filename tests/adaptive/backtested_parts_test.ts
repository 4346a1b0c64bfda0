import { angle, blend, learnWeights } from "../../lib/adaptive/backtested/blend.ts";
import { backtest } from "../../lib/adaptive/backtested/backtest.ts";
import { fitNovelty } from "../../lib/adaptive/backtested/novelty.ts";
import { fitPredictionInterval } from "../../lib/adaptive/backtested/prediction_interval.ts";
import { packTraining } from "../../lib/core/training.ts";
import { assert, assertAllClose, assertAlmostEquals } from "../assert.ts";
import { binormal } from "../populations.ts";

const pair = (share: number) => [1 - share, share];
const unanimous = (share: number) => new Array<number[]>(4).fill(pair(share));

/** An estimate of one half, on which the members disagree by so much. */
const forecast = (disagreement: number, rows = 1000) => ({
  prevalence: pair(0.5),
  disagreement: [disagreement, disagreement],
  weightVariance: [0, 0],
  opinions: unanimous(0.5),
  novelty: 0,
  rows,
});

/** Ten past groups, each missed by `gap` on the arcsine-root scale. */
const missedBy = (gap: number) =>
  new Array(10).fill({ ...forecast(0.01), truth: pair(Math.sin(Math.PI / 4 + gap) ** 2) });

Deno.test("a sample like the past groups gets Student's interval from their mean miss", () => {
  const { low, high } = fitPredictionInterval(missedBy(0.05), 0.95)(forecast(0.01));
  const reach = 2.776445 * Math.sqrt(Math.PI / 2) * 0.05;
  assertAllClose([angle(low[1]), angle(high[1])], [Math.PI / 4 - reach, Math.PI / 4 + reach], 1e-6);
});

Deno.test("its variance doubles where the members disagree four times as much", () => {
  const intervalOf = fitPredictionInterval(missedBy(0.05), 0.95);
  const reach = (disagreement: number) =>
    angle(intervalOf(forecast(disagreement)).high[1]) - Math.PI / 4;
  assertAlmostEquals((reach(0.04) / reach(0.01)) ** 2, 2, 1e-6);
});

Deno.test("with no past miss, the interval follows the rule of three", () => {
  const { high } = fitPredictionInterval(missedBy(0), 0.95)(forecast(0.01));
  assertAlmostEquals(high[1] - 0.5, 3 / 10_000, 1e-6);
});

Deno.test("a small sample must stray further to be novel", () => {
  const noveltyOf = fitNovelty([0.2, 0.3, 0.25, 0.35, 0.3, 0.22, 0.33, 0.28].map((share) => (
    { rows: 2000, truth: pair(share), opinions: unanimous(share) }
  )));
  assert(noveltyOf(unanimous(0.8), 2000) > 0.9);
  assert(noveltyOf(unanimous(0.8), 100) < 0.05);
  assert(noveltyOf(unanimous(0.3), 2000) < 0.01);
});

Deno.test("a past group's miss is that of the blend learnt without it", () => {
  const parts = [10, 30, 20, 45, 25].map((count) => binormal([50 - count, count], [-1, 1], count));
  const training = packTraining(parts.flatMap(({ scores }) => scores), {
    labels: parts.flatMap(({ labels }) => labels),
    groups: parts.flatMap(({ labels }, group) => labels.map(() => group)),
  });
  const { past: [first, ...others] } = backtest(training, training.groups!);
  const { weights } = learnWeights(others.map((trial) => [trial]));
  assertAllClose(first.prevalence, blend(weights, first.opinions).prevalence, 1e-12);
});

Deno.test("a classifier that has missed by a row now and then is allowed a whole row", () => {
  const misses = missedBy(0).map((miss, group) =>
    group ? miss : { ...miss, prevalence: pair(0.5 + 1 / miss.rows) }
  );
  const next = forecast(0.01);
  const { high } = fitPredictionInterval(misses, 0.95)(next);
  assert((high[1] - 0.5) * next.rows > 1.5);
});
