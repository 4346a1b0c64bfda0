import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** What Deno prints when run with these arguments. Throws if it fails. */
export async function deno(args: string[], cwd = ROOT): Promise<string> {
  const run = await new Deno.Command(Deno.execPath(), { args, cwd, env: { NO_COLOR: "1" } })
    .output();
  const [output, errors] = [run.stdout, run.stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (!run.success) throw new Error(`deno ${args.join(" ")} failed:\n${output}\n${errors}`);
  return output;
}
