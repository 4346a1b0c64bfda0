import { toText } from "../../lib/display/text.ts";
import { assertEquals } from "../assert.ts";

Deno.test("a bar has the nearest whole number of its 20 blocks", () => {
  const blocks = (value: number) => toText({ columns: [], rows: [[{ value }]] }).split("█").length;
  assertEquals([0.02, 0.04, 0.5, 0.99].map((value) => blocks(value) - 1), [0, 1, 10, 20]);
});
