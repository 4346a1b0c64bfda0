import { QuantifyError } from "../core/errors.ts";

/** Writes a file whole or not at all: a reader, or a crash, never meets half of it. */
export async function writeAtomically(path: string, text: string): Promise<void> {
  const { chmod, realpath, rename, rm, stat, writeFile } = await import("node:fs/promises");
  const existing = await stat(path).catch(() => undefined);
  // A link stays a link, and the file behind it is replaced.
  const target = existing?.isFile() ? await realpath(path) : path;
  const draft = `${target}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    // A pipe or a device, such as /dev/null, must be written to and not replaced.
    if (existing && !existing.isFile()) return await writeFile(path, text);
    await writeFile(draft, text, { flag: "wx", mode: existing?.mode });
    if (existing) await chmod(draft, existing.mode);
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    const reason = (cause as Error).message.replaceAll(draft, path);
    throw new QuantifyError(`Cannot write ${path}: ${reason}`, { cause });
  }
}
