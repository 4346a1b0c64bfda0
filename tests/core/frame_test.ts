import { toList } from "../../lib/core/column.ts";
import { Frame, frameOf } from "../../lib/core/frame.ts";
import { QuantifyError } from "../../mod.ts";
import { assertEquals, assertThrows } from "../assert.ts";

Deno.test("a column that starts with gaps still loses its bigints", () => {
  assertEquals(toList([null, undefined, 2n], "x"), [null, undefined, 2]);
});

Deno.test("a name that two columns share is refused", () => {
  const frame = new Frame("rows", 1, ["a", "b", "a"], () => [1]);
  assertThrows(() => frame.column("a"), QuantifyError, 'two columns are named "a"');
});

Deno.test("a column that is longer or shorter than the first is refused", () => {
  const frame = frameOf({ a: [1, 2], longer: [1, 2, 3], shorter: [1] }, "rows")!;
  assertThrows(() => frame.column("longer"), QuantifyError, '3 values, but "a" has 2');
  assertThrows(() => frame.column("shorter"), QuantifyError, '1 value, but "a" has 2');
});

Deno.test("an Arrow decimal is its digits, scaled", () => {
  const digits = Uint32Array.of(1250);
  const vector = {
    type: { typeId: 7, scale: 2 },
    length: 2,
    [Symbol.iterator]: () => [digits, null].values(),
  };
  assertEquals(toList(vector, "x"), [12.5, null]);
});
