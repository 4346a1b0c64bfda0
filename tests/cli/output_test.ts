import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { assert, assertEquals, assertStringIncludes } from "../assert.ts";
import { lacks, testInFolder } from "./session.ts";

const FILES = {
  "train.csv": "label,score\nham,0.1\nspam\x1b[2J\x9b,0.9\n",
  "test.csv": "day,score\n\x1b]0;x\x07,0.1\n",
};

const source = (path: string) => new URL(`../../${path}`, import.meta.url);
const hasNoSignals = lacks("run") || Deno.build.os === "windows";

testInFolder(
  "no format passes control codes to a terminal; a file keeps names whole",
  FILES,
  async (folder) => {
    const command = "train.csv test.csv -m cc --by day";
    for (const format of ["--csv", "--json"]) {
      const { out } = await folder.quantify(`${command} ${format}`, { showsOutput: true });
      assert(out.includes("spam") && !/\p{Cc}/u.test(out.replaceAll("\n", "")), out);
    }
    await folder.quantify(`${command} -o out.csv`, { showsOutput: true });
    assertStringIncludes(folder.read("out.csv"), "spam\x1b[2J\x9b");
    assertEquals((await folder.json(command))[0].classes[1], "spam\x1b[2J\x9b");
  },
);

testInFolder(
  "the null device takes any output, with the usual permissions",
  FILES,
  async ({ path }) => {
    const program = [
      "--config",
      fileURLToPath(source("deno.json")),
      source("lib/cli/main.ts").href,
    ];
    const flags = "train.csv test.csv -m cc -q -o /dev/null --save-model /dev/null".split(" ");
    const args = ["run", "--allow-read", "--allow-write", ...program, ...flags];
    const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: path })
      .output();
    assertEquals([code, stdout.length], [0, 0], new TextDecoder().decode(stderr));
  },
  hasNoSignals,
);

testInFolder("every file is written where Ctrl-C cannot cut in", FILES, async (folder) => {
  let guarded = 0;
  const uninterrupted = (write: () => Promise<void>) => write().then(() => void guarded++);
  const outputs = "-o out.csv --plot out.svg --save-model model.json";
  await folder.quantify(`train.csv test.csv -m cc ${outputs}`, { uninterrupted });
  assertEquals(guarded, 3);
});

testInFolder("Ctrl-C in the middle of a write ends the process and leaves no draft", {
  "write.ts": `
    import { uninterrupted } from "${source("lib/cli/interruption.ts")}";
    import { writeAtomically } from "${source("lib/tables/write_atomically.ts")}";
    async function* text() {
      yield "first half, ";
      // Another thread delivers the signal, so a short write could end before it arrives.
      const awake = setInterval(() => {}, 1000);
      await new Promise((heard) => {
        Deno.addSignalListener("SIGINT", heard);
        Deno.kill(Deno.pid, "SIGINT");
      });
      clearInterval(awake);
      yield "second half";
    }
    await uninterrupted(() => writeAtomically("out.txt", text()));`,
}, async ({ path, read }) => {
  const args = ["run", "-A", "--no-config", join(path, "write.ts")];
  const { code } = await new Deno.Command(Deno.execPath(), { args, cwd: path }).output();
  const names = [...Deno.readDirSync(path)].map(({ name }) => name).sort();
  assertEquals([code, names], [130, ["out.txt", "write.ts"]]);
  assertEquals(read("out.txt"), "first half, second half");
}, hasNoSignals);
