/** The program that opens a file in the user's browser. */
function opener(platform: string, browser?: string): string {
  return browser || { darwin: "open", win32: "explorer" }[platform] || "xdg-open";
}

/**
 * Writes a page where only this user can read it, and opens it in the browser. The file outlives
 * the script, since the browser may read it later.
 */
export async function openPage(html: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  const { mkdtemp, writeFile } = await import("node:fs/promises");
  const { tmpdir } = await import("node:os");
  const { join } = await import("node:path");
  const { env, platform } = await import("node:process");
  const path = join(await mkdtemp(join(tmpdir(), "quantify-")), "figure.html");
  await writeFile(path, html, { mode: 0o600 });
  // An opener can fail late or silently, as on a server, so the path is always printed.
  console.error(`The figure is in ${path}`);
  const browser = spawn(opener(platform, env.BROWSER), [path], { detached: true, stdio: "ignore" });
  await new Promise((resolve) => browser.once("spawn", resolve).once("error", resolve));
  browser.unref();
}
