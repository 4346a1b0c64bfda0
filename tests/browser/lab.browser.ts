import { join } from "node:path";
import { NOTEBOOKS } from "../../scripts/lab_environment.ts";
import { joined, type Notebook } from "../../scripts/notebook_rules.ts";
import { assert, assertEquals } from "../assert.ts";
import { barSpans, dragSliderLeft, HOSTILE, withPage } from "./browser.ts";
import { startLab, write } from "./lab_session.ts";
import { writeNotebook } from "./notebook_file.ts";
import { scratchFolder } from "./processes.ts";

const USERS_KERNEL = JSON.stringify({
  argv: ["no-such-program"],
  display_name: "Mine",
  language: "typescript",
});

const IMPORT_BAR = 'import { progressBar } from "@prevalence/quantify/jupyter";';

const LAST_CELL = `
await evaluate(cc, training, heldOut, { onProgress: progressBar() });
await display(cc([0.1, 0.9], ["!", ${JSON.stringify(HOSTILE)}], [0.9]));`;

const SLIDER_CELL = 'await display(plotMixture(...problem, { title: "With a slider" }));';

/** Quick cells of several outputs each, which queue up in the kernel and come late if any can. */
const NUMBERS = Array.from({ length: 20 }, (_, cell) => [1, 2, 3, 4].map((at) => `${cell}.${at}`));
const showing = (numbers: string[]) =>
  numbers.map((number) => `await display(${number});`).join("");

/** Cells of several short jobs, which end with a job's last step. */
const TOTALS = [1, 2, 3, 4];
const JOBS = Array(20).fill(
  `for (const total of [${TOTALS}]) progressBar()({ stage: "", done: total, total });`,
);

Deno.test("deno task lab serves a JupyterLab in which the HDy notebook runs", async (test) => {
  await using folder = await scratchFolder();
  const { cells } = JSON.parse(
    await Deno.readTextFile(join(NOTEBOOKS, "02_hdy.ipynb")),
  ) as Notebook;
  const saved = cells.filter((cell) => cell.cell_type === "code");
  const code = saved.map(({ source }) => joined(source));
  code.push(SLIDER_CELL, ...NUMBERS.map(showing), IMPORT_BAR, ...JOBS);
  await writeNotebook(join(folder.path, "hdy.ipynb"), [...code, LAST_CELL]);

  const data = join(folder.path, "data");
  const usersKernel = join(data, "kernels", "deno", "kernel.json");
  await write(usersKernel, USERS_KERNEL);
  await using lab = await startLab(folder.path);
  const { origin, token } = lab;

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
    await lab.open(page, "hdy.ipynb");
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

    await test.step("under Run All, every result is under its own cell", async () => {
      const outputs = await page.locator(".jp-CodeCell").evaluateAll((all) =>
        all.map((cell) =>
          [...cell.querySelectorAll(".jp-OutputArea-output")].map((output) =>
            output.textContent.trim().slice(-20)
          )
        )
      );
      const counts = outputs.slice(0, saved.length).map(({ length }) => length);
      assertEquals(counts, saved.map((cell) => cell.outputs!.length));
      assertEquals(outputs.slice(saved.length + 1).slice(0, NUMBERS.length), NUMBERS);
      const bars = outputs.slice(code.length - JOBS.length, code.length);
      assertEquals(
        bars.map((texts) => texts.map((text) => text.slice(-6))),
        JOBS.map(() => TOTALS.map((total) => `${total} of ${total}`)),
      );
    });

    await test.step("dragging α changes the mixture", async () => {
      const figure = page.locator(".js-plotly-plot", { hasText: "With a slider" });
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
