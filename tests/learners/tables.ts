import { createRandom, randomNormal } from "../../lib/core/random.ts";

/** Overlapping Gaussian classes 0, 1, 2 and so on, taking turns. */
export function blobs(rows: number, width = 4, classCount = 3, seed = 0) {
  const random = createRandom(seed, "blobs");
  const labels = Array.from({ length: rows }, (_, row) => row % classCount);
  const features = labels.map((k) =>
    Array.from({ length: width }, (_, j) => randomNormal(random) + (j % classCount === k ? 2 : 0))
  );
  return { features, labels };
}

/** Workers read the library's files; without that permission work runs in this thread. */
export const NO_WORKERS = Deno.permissions.querySync({ name: "read" }).state !== "granted";
