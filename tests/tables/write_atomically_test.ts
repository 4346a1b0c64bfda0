import { join } from "node:path";
import { QuantifyError } from "../../lib/core/errors.ts";
import { writeAtomically } from "../../lib/tables/write_atomically.ts";
import { assertEquals, assertRejects } from "../assert.ts";
import { testInFolder } from "../cli/session.ts";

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
  await assertRejects(
    () => writeAtomically(join(path, "no", "x"), ""),
    QuantifyError,
    "Cannot write",
  );
  assertEquals([...Deno.readDirSync(path)].map(({ name }) => name).sort(), ["link.txt", "own.txt"]);
}, Deno.build.os === "windows");
