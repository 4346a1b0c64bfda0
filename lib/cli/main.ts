/**
 * The command line. It needs `--allow-read`, and `--allow-write` to save a file.
 *
 * @example
 * ```sh
 * deno install -g -n quantify --allow-read --allow-write jsr:@prevalence/quantify/cli
 * quantify validation.csv today.csv --interval
 * ```
 *
 * @module
 */
import { uninterrupted } from "./interruption.ts";
import { run } from "./run.ts";

function writer(stream: { writeSync(bytes: Uint8Array): number }): (text: string) => void {
  return (text) => {
    const bytes = new TextEncoder().encode(text);
    try {
      for (let done = 0; done < bytes.length;) done += stream.writeSync(bytes.subarray(done));
    } catch (error) {
      // A reader such as `head` has seen enough.
      if (error instanceof Deno.errors.BrokenPipe) return;
      console.error(`error: Cannot write the output: ${(error as Error).message}`);
      Deno.exit(1);
    }
  };
}

if (import.meta.main) {
  Deno.exit(
    await run(Deno.args, {
      input: () => Deno.stdin.readable,
      out: writer(Deno.stdout),
      err: writer(Deno.stderr),
      isInteractive: Deno.stderr.isTerminal(),
      showsOutput: Deno.stdout.isTerminal(),
      uninterrupted,
    }),
  );
}
