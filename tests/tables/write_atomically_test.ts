import { join } from "node:path";
import { QuantifyError } from "../../lib/core/errors.ts";
import { writeAtomically } from "../../lib/tables/write_atomically.ts";
import { assertEquals, assertRejects } from "../assert.ts";
import { testInFolder } from "../cli/session.ts";

const namesIn = (path: string) => [...Deno.readDirSync(path)].map(({ name }) => name).sort();

testInFolder("a write that fails halfway keeps the earlier file, and removes its draft", {
  "own.txt": "earlier",
}, async ({ path, read }) => {
  let midway: string[] = [];
  // Node writes an iterable piece by piece, which lets the disk fill up after the first.
  function* text() {
    yield "la";
    midway = namesIn(path);
    throw new Error("no space left");
  }
  const write = () => writeAtomically(join(path, "own.txt"), text() as unknown as string);
  await assertRejects(write, QuantifyError, "own.txt: no space left");
  assertEquals([midway.length, namesIn(path), read("own.txt")], [2, ["own.txt"], "earlier"]);
});

testInFolder("a file is replaced through its link, keeps its mode, and leaves no draft", {
  "own.txt": "earlier",
}, async ({ path, read }) => {
  const [own, link] = [join(path, "own.txt"), join(path, "link.txt")];
  await Deno.chmod(own, 0o600);
  await Deno.symlink(own, link);
  using reader = await Deno.open(own);
  await writeAtomically(link, "later");
  assertEquals([read("own.txt"), (await Deno.stat(own)).mode! & 0o777], ["later", 0o600]);
  // Whoever had the file open still reads all of the earlier one.
  assertEquals((await reader.stat()).size, "earlier".length);
  assertEquals(namesIn(path), ["link.txt", "own.txt"]);
}, Deno.build.os === "windows");
