import { dirname, join } from "node:path";
import type { Page } from "playwright-core";
import { prepareLab } from "../../scripts/lab_environment.ts";
import { startDeno } from "./processes.ts";

/** Writes a file, and the folders above it. */
export async function write(path: string, text: string): Promise<void> {
  await Deno.mkdir(dirname(path), { recursive: true });
  await Deno.writeTextFile(path, text);
}

/** A JupyterLab that `deno task lab` has started. Disposing of it ends it. */
export interface LabSession extends AsyncDisposable {
  origin: string;
  token: string;
  /** Opens a notebook of the folder, alone, and waits for its kernel. */
  open(page: Page, name: string): Promise<void>;
}

/** Serves a folder, in whose `data` and `config` Jupyter keeps its own files. */
export async function startLab(folder: string): Promise<LabSession> {
  const [data, config] = ["data", "config"].map((name) => join(folder, name));
  // No question about news, and every cell drawn, also those out of view.
  const settings = (name: string) =>
    join(config, "lab/user-settings/@jupyterlab", `${name}.jupyterlab-settings`);
  await write(settings("apputils-extension/notification"), '{ "fetchNews": "false" }');
  await write(settings("notebook-extension/tracker"), '{ "windowingMode": "none" }');

  await prepareLab();
  const lab = startDeno([
    "run",
    "-A",
    "scripts/lab.ts",
    "--no-browser",
    `--ServerApp.root_dir=${folder}`,
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    "--LabApp.expose_app_in_browser=True",
    // As under npx, the PATH has no Deno.
  ], { JUPYTER_DATA_DIR: data, JUPYTER_CONFIG_DIR: config, PATH: folder });
  const [, origin, token] = await lab.printed(/(http:\/\/127\.0\.0\.1:\d+)\/lab\?token=(\w+)\s/);
  return {
    origin,
    token,
    async open(page, name) {
      await page.goto(`${origin}/lab/workspaces/${name.split(".")[0]}/tree/${name}?token=${token}`);
      await page.getByText("Deno | Idle").waitFor();
    },
    [Symbol.asyncDispose]: lab[Symbol.asyncDispose],
  };
}

/** Runs one of JupyterLab's commands, as a menu would, and waits for it. */
export async function command(page: Page, id: string, args: object = {}): Promise<void> {
  await page.evaluate(
    `jupyterapp.commands.execute(...${JSON.stringify([id, args])}).then(() => {})`,
  );
}
