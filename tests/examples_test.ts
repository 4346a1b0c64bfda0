// `deno test --doc` would load the library anew for each example. Here one process type-checks and
// runs them all, each as a module of its own, in a temporary folder that they may write to.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { assert, assertEquals, assertThrows } from "./assert.ts";
import { type Example, findExamples } from "./examples.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

const lacksPermission = (["read", "write", "run", "env"] as const)
  .some((name) => Deno.permissions.querySync({ name }).state !== "granted");

function projectExamples(): (Example & { path: string })[] {
  const within = (folder: string) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, `${name}`));
  return [...readdirSync(ROOT), ...within("docs"), ...within("lib")]
    .filter((path) => /\.(md|ts)$/.test(path)).sort()
    .flatMap((path) => {
      const text = Deno.readTextFileSync(join(ROOT, path));
      const examples = findExamples(text, path.endsWith(".md") ? "markdown" : "source");
      return examples.map((example) => ({ ...example, path }));
    });
}

Deno.test("examples are found in Markdown and in JSDoc", () => {
  const page = "```sh\nls\n```\n\n```ts\nrun();\n\n```\n```ts ignore\nskip();\n```";
  const expected = (offset: number) => [
    { line: 6 + offset, code: "run();\n", ignored: false },
    { line: 10 + offset, code: "skip();", ignored: true },
  ];
  assertEquals(findExamples(page, "markdown"), expected(0));
  const comment = `/**\n${page.replace(/^/gm, " * ").replace(/ $/gm, "")}\n */`;
  assertEquals(findExamples(comment, "source"), expected(1));
  assertThrows(() => findExamples("```ts\nrun();", "markdown"), Error, "line 1 is never closed");
});

Deno.test(
  "every exported function is used in a JSDoc example",
  { ignore: lacksPermission },
  async () => {
    const { exports } = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
    const code = projectExamples().filter(({ path }) => path.endsWith(".ts")).map(({ code }) =>
      code
    );
    const used = new Set(code.join("\n").match(/\w+/g));
    for (const entry of Object.values<string>(exports)) {
      const names = Object.keys(await import(new URL(`../${entry}`, import.meta.url).href));
      assertEquals(names.filter((name) => !used.has(name)), []);
    }
  },
);

Deno.test("every example type-checks and runs", { ignore: lacksPermission }, async () => {
  const examples = projectExamples().filter(({ ignored }) => !ignored);
  const folder = await Deno.makeTempDir({ prefix: "quantify-examples-" });
  try {
    const tests = examples.map(({ path, line, code }) => {
      const file = `${path.replace(/\W/g, "_")}_${line}.ts`;
      // The padding makes an error's line number that of the file which the example came from.
      Deno.writeTextFileSync(join(folder, file), `${"\n".repeat(line - 1)}${code}\nexport {};\n`);
      const name = JSON.stringify(`${path}:${line}`);
      return `Deno.test(${name}, async () => void await import("./${file}"));`;
    });
    await Deno.writeTextFile(join(folder, "all_test.ts"), tests.join("\n"));
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["test", "-A", "--reporter=dot", "--config", join(ROOT, "deno.json"), "all_test.ts"],
      cwd: folder,
      env: { NO_COLOR: "1" },
    }).output();
    const output = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("\n");
    assert(success && output.includes(`| ${examples.length} passed |`), output);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  assert(examples.some(({ path }) => path === "README.md"), "README.md has no example");
});
