import { QuantifyError } from "../../lib/core/errors.ts";
import type { Job } from "../../lib/learners/worker_pool.ts";

type Task = number | "bad input" | "bug" | "forever";

/** Adds the input to each task, after a delay that makes small tasks finish last. */
export const job: Job<number, Task, { sum: number; inWorker: boolean }> = {
  url: import.meta.url,
  prepare: (input) => async (task) => {
    if (task === "bad input") throw new QuantifyError("Row 3 is wrong");
    if (task === "bug") throw new RangeError("Out of range");
    while (task === "forever");
    await new Promise((resolve) => setTimeout(resolve, 20 / task));
    return { sum: input + task, inWorker: "WorkerGlobalScope" in globalThis };
  },
};
