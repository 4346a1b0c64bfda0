import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ENVIRONMENTS = fileURLToPath(new URL("../.venv", import.meta.url));
const ON_WINDOWS = Deno.build.os === "windows";

/** Runs a program on this terminal, and throws if it fails. */
export async function run(
  program: string,
  args: string[],
  options: Deno.CommandOptions = {},
): Promise<void> {
  const { success, code } = await new Deno.Command(program, { args, ...options }).spawn().status;
  if (!success) throw new Error(`${[program, ...args].join(" ")} exited with ${code}`);
}

/**
 * Makes the ignored virtual environment `.venv/NAME` from pinned requirements, unless it has them
 * already, and returns the folder of its programs. The variable PYTHON names another interpreter.
 */
export async function pythonEnvironment(name: string, requirements: URL): Promise<string> {
  const folder = join(ENVIRONMENTS, name);
  const programs = join(folder, ON_WINDOWS ? "Scripts" : "bin");
  const record = join(folder, "installed.txt");
  const wanted = await Deno.readTextFile(requirements);
  if (wanted === await Deno.readTextFile(record).catch(() => undefined)) return programs;

  console.error(`Installing Python packages into .venv/${name}`);
  const python = Deno.env.get("PYTHON") ?? (ON_WINDOWS ? "python" : "python3");
  await run(python, ["-m", "venv", folder]).catch((cause) => {
    throw new Error(`This task needs Python 3.11 or later, with venv, as ${python}`, { cause });
  });
  const install = ["-m", "pip", "install", "--quiet", "-r", fileURLToPath(requirements)];
  await run(join(programs, "python"), install);
  await Deno.writeTextFile(record, wanted);
  return programs;
}
