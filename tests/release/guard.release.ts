// Holds this checkout to every recorded release: deno task test:release
import { loadModel, loadSummary, predict, predictScores, saveModel } from "@prevalence/quantify";
import { assert, assertAlmostEquals, assertEquals } from "../assert.ts";
import { runExamples } from "../examples.ts";
import { readReleases } from "./release.ts";
import { surface } from "./surface.ts";

/** The library's own methods may become more accurate; published ones keep their answers. */
const MAY_IMPROVE = ["auto", "driftAware"];

/** Whether `later` has everything that `earlier` has, with the same values. */
function holdsAll(later: unknown, earlier: unknown): boolean {
  if (typeof earlier !== "object" || earlier === null) return later === earlier;
  return Object.entries(earlier).every(([key, value]) => holdsAll(Object(later)[key], value));
}

const releases = readReleases();
const facts = new Set(await surface());
assert(releases.length > 0, "No release is recorded");

for (const release of releases) {
  Deno.test(`${release.name}: every export, option and flag remains`, () => {
    assertEquals(release.facts.filter((fact) => !facts.has(fact)), []);
  });

  Deno.test(`${release.name}: its examples type-check and run`, () =>
    runExamples(release.examples));

  Deno.test(`${release.name}: its models open whole, and answer as they did`, () => {
    for (const { name, text, test, prevalence, scores } of release.models) {
      const model = loadModel(text);
      const [before, after] = [text, saveModel(model)].map((json) => JSON.parse(json).model);
      assert(holdsAll(after, before), `${name} lost something`);
      if (scores) assertEquals(predictScores(model, test), scores, name);
      const estimate = predict(model, test);
      const tolerance = MAY_IMPROVE.includes(estimate.method) ? 0.05 : 1e-4;
      prevalence.forEach((share, k) =>
        assertAlmostEquals(estimate.prevalence[k], share, tolerance, `${name}, class ${k}`)
      );
    }
  });

  Deno.test(`${release.name}: its summaries open whole`, () => {
    for (const { text, summary } of release.summaries) {
      assert(holdsAll(loadSummary(text), summary), text);
    }
  });
}
