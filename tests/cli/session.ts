import { dirname, join } from "node:path";
import type { Terminal } from "../../lib/cli/context.ts";
import { run } from "../../lib/cli/run.ts";

/** A file's text, from rows that need no quotes. */
export function csv(header: string, rows: unknown[]): string {
  return [header, ...rows, ""].join("\n");
}

/** What a command did. */
export interface Result {
  code: number;
  out: string;
  err: string;
}

/** Runs a command in this process. */
export async function quantify(
  args: string | string[],
  { input = "", isInteractive = false, ...terminal }: Partial<
    Omit<Terminal, "input"> & { input: string }
  > = {},
): Promise<Result> {
  const written = { out: "", err: "" };
  const code = await run(typeof args === "string" ? args.split(" ").filter(Boolean) : args, {
    input: () => new Blob([input]).stream(),
    out: (text) => written.out += text,
    err: (text) => written.err += text,
    isInteractive,
    ...terminal,
  });
  return { code, ...written };
}

/** A temporary folder, in which commands run. */
export interface Folder {
  path: string;
  quantify(command: string, options?: Parameters<typeof quantify>[1]): Promise<Result>;
  /** The parsed output of a command that must succeed, with `--json`. */
  // deno-lint-ignore no-explicit-any -- as JSON.parse gives it
  json(command: string): Promise<any>;
  read(name: string): string;
  write(name: string, text: string): void;
}

/** Whether any of these permissions is missing, as under a bare `deno test`. */
export function lacks(...names: ("read" | "write" | "run")[]): boolean {
  return names.some((name) => Deno.permissions.querySync({ name }).state !== "granted");
}

/** Registers a test that needs files. */
export function testInFolder(
  name: string,
  files: Record<string, string>,
  test: (folder: Folder) => Promise<void>,
  ignore = false,
): void {
  Deno.test(name, { ignore: ignore || lacks("read", "write") }, async () => {
    const path = await Deno.makeTempDir({ prefix: "quantify-test-" });
    await using _ = { [Symbol.asyncDispose]: () => Deno.remove(path, { recursive: true }) };
    for (const [file, text] of Object.entries(files)) {
      await Deno.mkdir(dirname(join(path, file)), { recursive: true });
      await Deno.writeTextFile(join(path, file), text);
    }
    const inFolder: Folder["quantify"] = (command, options) =>
      quantify(["-C", path, ...command.split(" ").filter(Boolean)], options);
    const json = async (command: string) => {
      const { code, out, err } = await inFolder(`${command} --json`);
      if (code !== 0) throw new Error(err);
      return JSON.parse(out);
    };
    const read = (file: string) => Deno.readTextFileSync(join(path, file));
    const write = (file: string, text: string) => Deno.writeTextFileSync(join(path, file), text);
    await test({ path, quantify: inFolder, json, read, write });
  });
}
