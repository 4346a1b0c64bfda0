import { assertAllClose, assertEquals } from "../assert.ts";
import { classifierScores, named } from "../quantifiers/scores.ts";

Deno.test({
  name: "where a runtime lacks SIMD, the twin takes over",
  ignore: Deno.permissions.querySync({ name: "read" }).state !== "granted",
  async fn() {
    const names = ["kdeyML", "kdeyHD", "kdeyCS", "edy", "kmm", "pwk"];
    const { scores, labels } = classifierScores([90, 50, 70]);
    const test = classifierScores([10, 60, 30], 1).scores;
    const worker = new Worker(new URL("without_simd.ts", import.meta.url), { type: "module" });
    worker.postMessage({ names, scores, labels, test });
    const { data } = await new Promise<MessageEvent>((resolve) => worker.onmessage = resolve);
    worker.terminate();
    assertEquals(data.simd, false);
    named(...names).forEach((quantifier, i) =>
      assertAllClose(
        quantifier(scores, labels, test).prevalence,
        data.estimates[i],
        1e-5,
        quantifier.name,
      )
    );
  },
});
