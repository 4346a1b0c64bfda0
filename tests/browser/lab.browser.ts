import { dirname, join } from "node:path";
import { NOTEBOOKS, prepareLab } from "../../scripts/lab_environment.ts";
import { joined, type Notebook } from "../../scripts/notebook_rules.ts";
import { assert, assertEquals } from "../assert.ts";
import { barSpans, dragSliderLeft, HOSTILE, withPage } from "./browser.ts";
import { writeNotebook } from "./notebook_file.ts";
import { scratchFolder, startDeno } from "./processes.ts";

const USERS_KERNEL = JSON.stringify({
  argv: ["no-such-program"],
  display_name: "Mine",
  language: "typescript",
});

const LAST_CELL = `
import { progressBar } from "@prevalence/quantify/jupyter";
await evaluate(cc, training, heldOut, { onProgress: progressBar() });
cc([0.1, 0.9], ["!", ${JSON.stringify(HOSTILE)}], [0.9])`;

async function write(path: string, text: string): Promise<void> {
  await Deno.mkdir(dirname(path), { recursive: true });
  await Deno.writeTextFile(path, text);
}

Deno.test("deno task lab serves a JupyterLab in which the HDy notebook runs", async (test) => {
  await using folder = await scratchFolder();
  const { cells } = JSON.parse(
    await Deno.readTextFile(join(NOTEBOOKS, "02_hdy.ipynb")),
  ) as Notebook;
  const code = cells.filter((cell) => cell.cell_type === "code").map(({ source }) =>
    joined(source)
  );
  await writeNotebook(join(folder.path, "hdy.ipynb"), [...code, LAST_CELL]);

  const [data, config] = ["data", "config"].map((name) => join(folder.path, name));
  const usersKernel = join(data, "kernels", "deno", "kernel.json");
  await write(usersKernel, USERS_KERNEL);
  // No question about news, and every cell drawn, also those out of view.
  const settings = (name: string) =>
    join(config, "lab/user-settings/@jupyterlab", `${name}.jupyterlab-settings`);
  await write(settings("apputils-extension/notification"), '{ "fetchNews": "false" }');
  await write(settings("notebook-extension/tracker"), '{ "windowingMode": "none" }');

  await prepareLab();
  await using lab = startDeno([
    "run",
    "-A",
    "scripts/lab.ts",
    "--no-browser",
    `--ServerApp.root_dir=${folder.path}`,
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
    // As under npx, the PATH has no Deno.
  ], { JUPYTER_DATA_DIR: data, JUPYTER_CONFIG_DIR: config, PATH: folder.path });
  const [, origin, token] = await lab.printed(/(http:\/\/127\.0\.0\.1:\d+)\/lab\?token=(\w+)\s/);

  await test.step("it listens on loopback, and asks for the token", async () => {
    const runtime = join(data, "runtime");
    const record = [...Deno.readDirSync(runtime)].find(({ name }) =>
      /^jpserver-\d+\.json$/.test(name)
    )!;
    assertEquals(
      JSON.parse(await Deno.readTextFile(join(runtime, record.name))).hostname,
      "127.0.0.1",
    );
    for (const [query, status] of [["", 403], [`?token=${token}`, 200]] as const) {
      const response = await fetch(`${origin}/api/contents${query}`);
      await response.body?.cancel();
      assertEquals(response.status, status);
    }
  });

  await withPage(async (page, mishaps) => {
    await page.goto(`${origin}/lab/tree/hdy.ipynb?token=${token}`);
    await page.getByText("Deno | Idle").waitFor();
    await page.getByRole("menuitem", { name: "Run", exact: true }).click();
    await page.locator(
      '.lm-Menu [data-command="runmenu:run-all"], .lm-Menu [data-command="notebook:run-all-cells"]',
    ).click();
    const last = page.locator(".jp-CodeCell").nth(code.length).locator(".jp-OutputArea-output");

    await test.step("an estimate is a table, with a class's name as text", async () => {
      await last.getByRole("cell", { name: HOSTILE }).waitFor();
      assertEquals(await last.locator("img").count(), 0);
    });

    await test.step("a job leaves one progress bar", async () => {
      await last.getByText("200 of 200").waitFor();
      assertEquals(await last.count(), 2);
    });

    await test.step("dragging α changes the mixture", async () => {
      const figure = page.locator(".js-plotly-plot", { hasText: "The mixture of the classes" });
      await figure.locator(".slider-grip-rect").waitFor();
      const [evenBefore] = await barSpans(figure);
      await dragSliderLeft(figure, "At α = 0.0%");
      const [evenAfter] = await barSpans(figure);
      assert(evenAfter > 2 * evenBefore, `The bars went from ${evenBefore} to ${evenAfter} pixels`);
    });

    assertEquals([mishaps.dialogs, mishaps.requests], [[], []]);
  });

  assertEquals(await Deno.readTextFile(usersKernel), USERS_KERNEL);
});
