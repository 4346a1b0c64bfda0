import type { JobOptions } from "./progress.ts";

/** Await it often in long work: now and then it lets timers run, and it rejects once aborted. */
export type Pause = () => Promise<void>;

const MILLISECONDS_BETWEEN_PAUSES = 40;

/** The {@linkcode Pause} of work in this thread. */
export function createPause({ signal, onProgress }: JobOptions): Pause {
  let last = performance.now();
  return async () => {
    // Awaiting a settled promise runs no timer and no event handler, so it takes a timeout.
    if ((signal || onProgress) && performance.now() - last >= MILLISECONDS_BETWEEN_PAUSES) {
      await new Promise((resolve) => setTimeout(resolve));
      last = performance.now();
    }
    signal?.throwIfAborted();
  };
}
