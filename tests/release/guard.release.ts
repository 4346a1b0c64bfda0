// Holds this checkout to every recorded release: deno task test:release
import { loadModel, loadSummary, predict, predictScores, saveModel } from "@prevalence/quantify";
import { assert, assertAllClose, assertAlmostEquals, assertEquals } from "../assert.ts";
import { runExamples } from "../examples.ts";
import { changesIn, outputsOf } from "./commands.ts";
import { ROOT } from "./deno.ts";
import { readReleases } from "./release.ts";
import { surface } from "./surface.ts";
import { answers } from "./typed_program.ts";

/** The library's own methods may become more accurate; published ones keep their answers. */
const MAY_IMPROVE = ["auto", "driftAware", "backtested"];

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
    runExamples(release.records.examples));

  Deno.test(`${release.name}: its models open whole, and answer as they did`, () => {
    for (const { name, text, test, prevalence, scores } of release.records.models) {
      const model = loadModel(text);
      const [before, after] = [text, saveModel(model)].map((json) => JSON.parse(json).model);
      assert(holdsAll(after, before), `${name} lost something`);
      if (scores) assertEquals(predictScores(model, test as object[]), scores, name);
      const estimate = predict(model, test);
      const tolerance = MAY_IMPROVE.includes(estimate.method) ? 0.05 : 1e-4;
      prevalence.forEach((share, k) =>
        assertAlmostEquals(estimate.prevalence[k], share, tolerance, `${name}, class ${k}`)
      );
    }
  });

  Deno.test(`${release.name}: a typed program answers as it did`, () => {
    assertAllClose(answers, release.uses.answers, 1e-4);
  });

  Deno.test(`${release.name}: its commands print every field, and read its models`, async () => {
    const { files, outputs } = release.uses.session;
    const later = await outputsOf(ROOT, files, Object.keys(outputs));
    const changes = Object.entries(outputs).flatMap(([command, earlier]) =>
      changesIn(command, earlier, later[command]).map((change) => `${command}: ${change}`)
    );
    assertEquals(changes, []);
  });

  Deno.test(`${release.name}: its summaries open whole`, () => {
    for (const { text, summary } of release.records.summaries) {
      assert(holdsAll(loadSummary(text), summary), text);
    }
  });
}
