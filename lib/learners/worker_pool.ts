import { QuantifyError } from "../core/errors.ts";
import { type Rules, wholeNumber } from "../core/options.ts";
import { createPause, type Pause } from "../core/pause.ts";
import { jobRules } from "../core/progress.ts";
import type { WorkerOptions } from "./learner.ts";

/** The most workers. */
const MAX_WORKERS = 256;

/** The rules of {@linkcode WorkerOptions}. */
export const workerRules: Rules<WorkerOptions> = {
  workers: wholeNumber(1, 1, MAX_WORKERS),
  ...jobRules,
};

/**
 * Work that splits into tasks, each of whose output depends on the input and that task alone. For
 * workers, input, tasks and outputs must survive `structuredClone`.
 */
export interface Job<Input, Task, Output> {
  /** `import.meta.url` of the module that exports this as `job`. Without it, no worker is used. */
  readonly url?: string;
  /** Runs once in each thread. */
  prepare(input: Input, pause: Pause): (task: Task) => Output | Promise<Output>;
}

type Reply<Output> = { output: Output } | { error: unknown; isBadInput: boolean };

/** The worker's side: the first message is the input, and each later one is a task. */
export function serve<Input, Task, Output>(job: Job<Input, Task, Output>): void {
  const port = globalThis as unknown as Pick<Worker, "onmessage" | "postMessage">;
  port.onmessage = ({ data: input }) => {
    let perform: ReturnType<typeof job.prepare> | undefined;
    port.onmessage = async ({ data: task }) => {
      try {
        perform ??= job.prepare(input, createPause({}));
        port.postMessage({ output: await perform(task) });
      } catch (error) {
        // A clone keeps an error's message and loses its class.
        port.postMessage({ error, isBadInput: error instanceof QuantifyError });
      }
    };
  };
}

interface Runtime {
  Deno?: { permissions: { querySync(permission: object): { state: string } } };
}

function canStartWorkers(): boolean {
  // In a bundle this module's address is the application's, which a worker must not run again.
  if (typeof Worker !== "function" || !/\/worker_pool\.[jt]s$/.test(import.meta.url)) return false;
  const { Deno: deno } = globalThis as Runtime;
  if (!deno || !import.meta.url.startsWith("file:")) return true;
  // A worker reads the library's files anew. Where it may not, do without rather than prompt.
  const path = new URL("..", import.meta.url);
  return deno.permissions.querySync({ name: "read", path }).state === "granted";
}

/** A module that serves the job at `url`, and first says whether it could load it. */
function workerSource(url: string): string {
  return `Promise.all(${JSON.stringify([import.meta.url, url])}.map((url) => import(url)))
    .then(([{ serve }, { job }]) => (serve(job), true), () => false)
    .then((loaded) => postMessage(loaded));`;
}

function nextMessage<Data>(worker: Worker): Promise<Data> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(`A worker stopped: ${event.message}`));
    };
  });
}

/** Performs as many of the tasks as it can on workers: all of them, or none if none can start. */
async function runOnWorkers<Task, Output>(
  url: string,
  input: unknown,
  tasks: readonly Task[],
  { workers = 1, signal }: WorkerOptions,
  finish: (index: number, output: Output) => void,
): Promise<void> {
  const source = URL.createObjectURL(new Blob([workerSource(url)], { type: "text/javascript" }));
  const started: Worker[] = [];
  let next = 0;

  function start(): Promise<Worker | undefined> {
    const worker = new Worker(source, { type: "module" });
    started.push(worker);
    return nextMessage<boolean>(worker).then((loaded) => loaded ? worker : undefined);
  }

  async function work(): Promise<void> {
    const worker = await Promise.resolve().then(start).catch(() => undefined);
    worker?.postMessage(input);
    while (worker && next < tasks.length) {
      const index = next++;
      worker.postMessage(tasks[index]);
      const reply = await nextMessage<Reply<Output>>(worker);
      if ("output" in reply) finish(index, reply.output);
      else throw reply.isBadInput ? new QuantifyError((reply.error as Error).message) : reply.error;
    }
  }

  let abort = () => {};
  try {
    await new Promise((resolve, reject) => {
      abort = () => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      const count = Math.min(workers, tasks.length);
      Promise.all(Array.from({ length: count }, work)).then(resolve, reject);
    });
  } finally {
    signal?.removeEventListener("abort", abort);
    for (const worker of started) {
      worker.onmessage = null;
      worker.terminate();
    }
    URL.revokeObjectURL(source);
  }
}

/**
 * Performs the tasks and gives their outputs in order. With one worker, or where workers cannot
 * start, it does so in this thread. Progress counts the tasks of each stage in order, so that it
 * too is the same for any number of workers.
 */
export async function runJob<Input, Task, Output>(
  job: Job<Input, Task, Output>,
  input: Input,
  tasks: readonly Task[],
  stageOf: (task: Task) => string,
  options: WorkerOptions,
): Promise<Output[]> {
  const { workers = 1, signal, onProgress } = options;
  signal?.throwIfAborted();
  const stages = new Map<string, { done: number; total: number }>();
  for (const stage of tasks.map(stageOf)) {
    stages.set(stage, { done: 0, total: (stages.get(stage)?.total ?? 0) + 1 });
  }
  const outputs: Output[] = [];
  let reported = 0;
  function finish(index: number, output: Output): void {
    outputs[index] = output;
    for (; reported in outputs && !signal?.aborted; reported++) {
      const stage = stageOf(tasks[reported]);
      const counts = stages.get(stage)!;
      onProgress?.({ stage, done: ++counts.done, total: counts.total });
    }
  }

  if (job.url !== undefined && workers > 1 && tasks.length > 1 && canStartWorkers()) {
    await runOnWorkers(job.url, input, tasks, options, finish);
  }
  if (outputs.length === 0) {
    const pause = createPause(options);
    const perform = job.prepare(input, pause);
    for (const [index, task] of tasks.entries()) {
      await pause();
      finish(index, await perform(task));
    }
  }
  signal?.throwIfAborted();
  return outputs;
}
