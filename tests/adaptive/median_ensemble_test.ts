import { median, normalize } from "../../lib/core/statistics.ts";
import {
  backtested,
  cc,
  dys,
  edx,
  ensemble,
  hdx,
  kdeyML,
  loadModel,
  medianEnsemble,
  pacc,
  type Quantifier,
  QuantifyError,
  saveModel,
} from "../../mod.ts";
import { assertAllClose, assertEquals, assertThrows } from "../assert.ts";
import { classifierScores } from "../quantifiers/scores.ts";

const { scores, labels } = classifierScores([30, 20, 25], 3, 1.5);
const test = classifierScores([5, 25, 10], 4, 1.5).scores;

function assertMedianOf(quantifier: Quantifier, members: Quantifier[]) {
  const estimates = members.map((member) => member(scores, labels, test).prevalence);
  const fitted = quantifier.fit(scores, labels);
  const expected = normalize([0, 1, 2].map((k) => median(estimates.map((shares) => shares[k]))));
  assertAllClose(fitted(test).prevalence, expected, 1e-12);
  assertEquals(loadModel(saveModel(fitted)).fitted(test), fitted(test));
}

Deno.test("it is the median of its members, nested, on features or from a grid, also once saved", () => {
  const inner = medianEnsemble.with({ quantifiers: [dys], grid: { bins: [4, [6, 8]] } });
  const quantifiers = [cc, ensemble.with({ quantifier: inner, members: 2 }), pacc];
  assertMedianOf(medianEnsemble.with({ quantifiers }), quantifiers);
  const onFeatures = [hdx.with({ bins: 4 }), edx];
  assertMedianOf(medianEnsemble.with({ quantifiers: onFeatures }), onFeatures);

  const grid = { bandwidth: [0.05, 0.4], kernel: ["gaussian", "exponential"] as const };
  const members = grid.bandwidth.flatMap((bandwidth) =>
    grid.kernel.map((kernel) => kdeyML.with({ bandwidth, kernel }))
  );
  const tuned = medianEnsemble.with({ quantifiers: [kdeyML], grid });
  grid.bandwidth.push(9);
  assertMedianOf(tuned, members);
  assertEquals(tuned(scores, labels, test).details.members[1], {
    method: "kdeyML",
    options: { bandwidth: 0.05, kernel: "exponential" },
    prevalence: members[1](scores, labels, test).prevalence,
  });
});

Deno.test("combine takes the mean in place of the median", () => {
  const { prevalence, details } = medianEnsemble(scores, labels, test, { combine: "mean" });
  const [first, second, third] = details.members.map((member) => member.prevalence);
  assertAllClose(prevalence, first.map((share, k) => (share + second[k] + third[k]) / 3), 1e-12);
});

Deno.test("members that cannot run, and work without end, are refused", () => {
  const refused = (options: object, message: string) =>
    assertThrows(() => medianEnsemble.fit(scores, labels, options), QuantifyError, message);
  refused({ quantifiers: [pacc, edx] }, "edx reads features, not scores");
  refused({ quantifiers: [backtested] }, "backtested needs each training row's group");
  refused({ grid: { bandwidth: [0.1] } }, 'Unknown option "bandwidth" for emq');
  refused({ grid: { bandwidth: 0.1 } }, "Cannot use grid");
  refused({ quantifiers: [dys], grid: { measure: [() => 0] } }, "Cannot use grid");
  const grid = { combine: Array(200).fill("mean") };
  const nested = [1, 2, 3, 4, 5].reduce<Quantifier>(
    (inner) => medianEnsemble.with({ quantifiers: [inner], grid }),
    medianEnsemble,
  );
  refused(nested.options, "the limit is");
});
