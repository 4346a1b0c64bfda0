import {
  auto,
  bootstrap,
  dys,
  estimateAsync,
  moss,
  type Progress,
  QuantifyError,
} from "../../mod.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";

const { scores, labels } = moss(400, 0.5, 0.4);
const test = moss(100, 0.8, 0.4, { seed: 1 }).scores;

Deno.test("estimateAsync gives the plain call's estimate, and counts the resamples", async () => {
  const quantifier = bootstrap(auto, { resamples: 40 });
  const seen: Progress[] = [];
  const estimate = await estimateAsync(quantifier, scores, labels, test, {
    onProgress: (progress) => seen.push(progress),
  });
  assertEquals(estimate, quantifier(scores, labels, test));
  assertEquals(
    seen.slice(0, 41),
    Array.from({ length: 41 }, (_, done) => ({ stage: "resamples", done, total: 40 })),
  );
  assertEquals(seen.at(-1)!.done, seen.at(-1)!.total);
});

Deno.test("estimateAsync takes a fitted quantifier, an absent class and a method with no steps", async () => {
  const widen = (rows: number[]) => rows.map((score) => [1 - score, score, 0]);
  const fitted = bootstrap(dys, { resamples: 40, classes: [0, 1, 2] }).fit(widen(scores), labels);
  let steps = 0;
  const estimate = await estimateAsync(fitted, widen(test), { onProgress: () => steps++ });
  assertEquals(estimate, fitted(widen(test)));
  assert(steps > 40);
  assertEquals(await estimateAsync(dys, scores, labels, test), dys(scores, labels, test));
});

Deno.test("a timer can stop a bootstrap", async () => {
  const fitted = bootstrap(dys, { resamples: 100_000 }).fit(scores, labels);
  const controller = new AbortController();
  let done = 0;
  const onProgress = (progress: Progress) => {
    if (progress.done === 1) setTimeout(() => controller.abort(new Error("enough")));
    done = progress.done;
  };
  const job = estimateAsync(fitted, test, { signal: controller.signal, onProgress });
  await assertRejects(() => job, Error, "enough");
  assert(done >= 1 && done < 50_000, `${done}`);
});

Deno.test("estimates that run side by side do not disturb each other", async () => {
  const fitted = bootstrap(auto, { resamples: 40 }).fit(scores, labels);
  const samples = [test, scores];
  const together = await Promise.all(samples.map((rows) => estimateAsync(fitted, rows)));
  assertEquals(together, samples.map((rows) => fitted(rows)));
});

Deno.test("estimateAsync refuses other arguments", async () => {
  const call = estimateAsync as (...args: unknown[]) => Promise<unknown>;
  for (
    const args of [[() => 1, test], [dys, test], [dys.fit(scores, labels), scores, labels, test]]
  ) {
    await assertRejects(() => call(...args), QuantifyError, "(fitted, scoresTest, options)");
  }
  await assertRejects(() => call(dys, scores, labels, test, { bins: 4 }), QuantifyError, '"bins"');
});
