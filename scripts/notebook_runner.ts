import { fileURLToPath } from "node:url";
import type { Lab } from "./lab_environment.ts";

const SCRIPT = fileURLToPath(new URL("notebook_execute.py", import.meta.url));

/**
 * Runs a notebook in the real kernel, up to its first error, and returns the file with its new
 * outputs. Throws if it takes more than `seconds`.
 */
export async function executeNotebook(lab: Lab, path: string, seconds: number): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(lab.python, {
    args: [SCRIPT, path, String(seconds)],
    env: { ...lab.env, NO_COLOR: "1" },
  }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr).trim());
  return new TextDecoder().decode(stdout);
}
