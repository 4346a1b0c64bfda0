import { QuantifyError } from "../../mod.ts";
import { display, progressBar, table } from "../../lib/jupyter/mod.ts";
import { barOn } from "../../lib/jupyter/progress_bar.ts";
import { assert, assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";
import { HOSTILE, outputOf, visibleText } from "../plot/helpers.ts";

interface Message {
  type: string;
  data: Record<string, string>;
  transient: { display_id: string };
}

/** Makes a bar under a stand-in for the kernel, and gives the messages that it sends. */
function recordedBar(reply: () => Promise<void> | void = () => {}) {
  const messages: Message[] = [];
  const report = barOn({
    broadcast(type, content) {
      messages.push({ type, ...content } as Message);
      return reply();
    },
  });
  return { report, messages };
}

Deno.test("many updates make one bar, updated in place, that ends on the last", () => {
  const { report, messages } = recordedBar();
  const total = 5000;
  for (let done = 1; done <= total; done++) report({ stage: "samples", done, total });
  const [first, ...updates] = messages;
  assertEquals(first.type, "display_data");
  assertEquals(new Set(updates.map(({ type }) => type)), new Set(["update_display_data"]));
  assertEquals(new Set(messages.map(({ transient }) => transient.display_id)).size, 1);
  assert(messages.length < total / 10, "Updates must be thinned out");
  assertStringIncludes(visibleText(messages.at(-1)!.data["text/html"]), "5000 of 5000 samples");
});

Deno.test("a job that stops early leaves the bar on its latest step", async () => {
  const shown = Promise.withResolvers<void>();
  const { report, messages } = recordedBar(() => {
    if (messages.at(-1)!.data["text/plain"].includes("3 of 9")) shown.resolve();
  });
  for (const done of [1, 2, 3]) report({ stage: "folds", done, total: 9 });
  await shown.promise;
  assertStringIncludes(messages.at(-1)!.data["text/plain"], "33.3%");
});

Deno.test("two bars are two outputs, and a refused update does not fail the job", () => {
  const ids = [1, 2].map(() => {
    const { report, messages } = recordedBar(() => Promise.reject(new Error("closed")));
    report({ stage: HOSTILE, done: 0, total: 0 });
    assert(!/<img|NaN/.test(messages[0].data["text/html"]));
    return messages[0].transient.display_id;
  });
  assert(ids[0] !== ids[1]);
});

Deno.test("outside a notebook the bar does nothing", () => {
  assertEquals(progressBar()({ stage: "folds", done: 1, total: 2 }), undefined);
});

Deno.test("a table has a column for each key, and is a copy of its records", async () => {
  const records = [{ name: HOSTILE, shares: [1 / 3, 2 / 3] }, { name: "b", ok: true, none: null }];
  const shown = table(records);
  assertEquals([...shown], records);
  assertEquals(Object.getOwnPropertySymbols(records), []);
  const { "text/html": html, "text/plain": text } = await outputOf(shown) as Record<string, string>;
  assertEquals(text.split("\n").map((line) => line.trim().split(/ {2,}/)), [
    ["name", "shares", "ok", "none"],
    [HOSTILE, "[0.3333, 0.6667]"],
    ["b", "true"],
  ]);
  assert(!html.includes("<img"));
  assertEquals(Deno.inspect(table([])), "  no rows");
  assertThrows(() => table([1] as never), QuantifyError, "row 0 is 1");
});

Deno.test("a table takes a data frame, and writes dates and big integers plainly", () => {
  const words = (shown: object) => Deno.inspect(shown).trim().split(/\s+/);
  const shown = table({ day: [new Date("2026-01-30"), new Date("2026-01-30T12:00Z")], id: [1, 2] });
  assertEquals(shown[0], { day: new Date("2026-01-30"), id: 1 });
  assertEquals(words(shown), ["day", "id", "2026-01-30", "1", "2026-01-30T12:00:00.000Z", "2"]);
  assertEquals(words(table([{ id: 2n ** 64n }])), ["id", "18446744073709551616"]);
  assertThrows(() => table("rows" as never), QuantifyError, "an array or a data frame");
});

Deno.test("outside a notebook, display prints the value", async () => {
  const { log } = console;
  const printed: unknown[] = [];
  console.log = (value) => printed.push(value);
  await display(0.25).finally(() => console.log = log);
  assertEquals(printed, [0.25]);
});
