import { readFrame } from "../../lib/tables/mod.ts";
import { QuantifyError } from "../../mod.ts";
import { assertEquals, assertRejects } from "../assert.ts";

Deno.test("readFrame types each column by all its values", async () => {
  const text =
    "n;zip;ok;note;__proto__;id\n1.234,5;007;TRUE;none;1;9007199254740993\nNA;12;;;x;1\n";
  const { frame } = await readFrame(new Blob([text]));
  assertEquals(frame.map(Object.values), [
    [1234.5, "007", true, "none", "1", "9007199254740993"],
    [null, "12", null, null, "x", "1"],
  ]);
  assertEquals(Object.keys(frame[0])[4], "__proto__");
});

Deno.test("readFrame loses no column to another of its name", async () => {
  await assertRejects(() => readFrame(new Blob(["a,a\n1.5,2\n"])), QuantifyError, 'named "a"');
});

Deno.test("readFrame gives dates in ISO form, unless day and month cannot be told apart", async () => {
  const text =
    "a,b,c,d,n\n1/2/26 1:05 PM,01.02.2026,01/02/2026,2026/2/1,1\n1/30/99,03.04.2026,03/04/2026,,2\n";
  assertEquals((await readFrame(new Blob([text]))).frame.map(Object.values), [
    ["2026-01-02T13:05", "2026-02-01", "01/02/2026", "2026-02-01", 1],
    ["1999-01-30", "2026-04-03", "03/04/2026", null, 2],
  ]);
});
