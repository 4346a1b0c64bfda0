// `deno bench`: every method, fitted on 4,000 rows and quantifying 1,000, and the SIMD sums beside their twin.
import { needsOf } from "../lib/core/quantifier.ts";
import { packTable } from "../lib/core/rows.ts";
import { packTraining } from "../lib/core/training.ts";
import { builtInQuantifiers } from "../lib/models/registry.ts";
import { kernelProfile } from "../lib/primitives/kde/kernels.ts";
import { FOR_PREVALENCE, pairSums } from "../lib/primitives/kde/pair_sums.ts";
import { plainPairSums } from "../lib/primitives/kde/pair_sums_plain.ts";
import { problem } from "./problem.ts";

const twoClasses = problem(2, 4000, 1000);
for (const [name, quantifier] of builtInQuantifiers) {
  if (needsOf(quantifier).groups) continue;
  const quantify = quantifier.fit(twoClasses.scores, twoClasses.labels);
  Deno.bench(`${name}, 2 classes`, () => void quantify(twoClasses.test));
}

for (const classes of [10, 26]) {
  const { scores, labels, test } = problem(classes, 4000, 1000);
  const { byClass } = packTraining(scores, labels);
  const queries = packTable(test, "test");
  const gaussian = kernelProfile("gaussian", 0.1);
  const paths = {
    SIMD: pairSums(byClass, gaussian, FOR_PREVALENCE),
    twin: plainPairSums(byClass, gaussian),
  };
  for (const [name, sums] of Object.entries(paths)) {
    const group = `Gaussian sums, ${classes} classes`;
    Deno.bench(name, { group, baseline: name === "SIMD" }, () => void sums(queries));
  }
}
