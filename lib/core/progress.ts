import { callback, type Rules } from "./options.ts";

/** How far a long job has come. */
export interface Progress {
  /** What is being counted, such as "folds" or "samples". */
  stage: string;
  /** Steps finished. */
  done: number;
  /** Steps in this stage. */
  total: number;
}

/** Work that can be paused at each `yield`, where it may say how far it has come. */
export type Steps<Answer> = Generator<Progress | undefined, Answer, undefined>;

/** Runs the steps to their end, with no pause. */
export function runSteps<Answer>(steps: Steps<Answer>): Answer {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The options of every long job. */
export interface JobOptions {
  /** Called after each step. */
  onProgress?: (progress: Progress) => void;
  /** Stops the job, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** The rules of {@linkcode JobOptions}. */
export const jobRules: Rules<JobOptions> = {
  onProgress: callback(),
  signal: {
    default: undefined,
    expected: "an AbortSignal",
    accepts: (value) => value instanceof AbortSignal,
  },
};
