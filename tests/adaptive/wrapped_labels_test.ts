// The options classes and positive, wherever in a nest of quantifiers they are given.
import * as q from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { classifierScores } from "../quantifiers/scores.ts";

Deno.test("any member of a median ensemble may name the positive class", () => {
  const { scores, labels } = q.moss(200, 0.5, 0.3);
  const names = labels.map((label) => label ? "fraud" : "ok");
  const sharesOf = (...quantifiers: q.Quantifier[]) =>
    q.medianEnsemble(scores, names, q.moss(100, 0.8, 0.3).scores, { quantifiers }).prevalence;
  const named = q.pacc.with({ positive: "fraud" });
  assertEquals(sharesOf(q.pcc, named), sharesOf(named, q.pcc));
});

Deno.test("members' shares have a place for a class with no training rows", () => {
  const { scores, labels } = classifierScores([40, 0, 40], 1, 2);
  const options = { quantifiers: [q.pacc], classes: [0, 1, 2] };
  const { prevalence, details } = q.medianEnsemble(scores, labels, scores, options);
  assertEquals(
    details.members[0].prevalence.map((share) => share > 0),
    prevalence.map((share) => share > 0),
  );
});

Deno.test("ordinal smoothing knows that its wrapper was given the order", () => {
  const { scores, labels } = classifierScores([40, 40, 40], 1, 2);
  const classes = ["bad", "fair", "good"];
  const wrapped = q.medianEnsemble.with({ quantifiers: [q.pacc.with({ curvaturePenalty: 1 })] });
  const warningsWith = (options: object) =>
    wrapped(scores, labels.map((k) => classes[k]), scores, options).warnings.length;
  assertEquals([warningsWith({}), warningsWith({ classes })], [1, 0]);
});
