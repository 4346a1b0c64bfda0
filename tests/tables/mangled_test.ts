import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { QuantifyError } from "../../lib/core/errors.ts";
import { readFeatures, readScores, readSummary } from "../../lib/tables/mod.ts";
import { assert, assertEquals, assertRejects } from "../assert.ts";
import { file, inPieces, PARQUET } from "./files.ts";

const CSV = 'Title\n,label,ham,spam,day\n0,ham,0.9,0.1,"a,b"\n1,spam,0.2,0.8,c\n2,ham,0.6,0.4,c\n';
const JSON_LINES =
  '{"label":"ham","p":{"spam":0.1},"day":[1]}\n{"label":"spam","p":{"spam":0.8}}\n';

const ORIGINALS: Record<string, Uint8Array> = {
  "CSV": Buffer.from(CSV),
  "UTF-16 with semicolons": Buffer.from(
    "\ufefflabel;score\r\nham;10,5%\r\nspam;0,8\r\n",
    "utf16le",
  ),
  "JSON Lines": Buffer.from(JSON_LINES),
  "gzip": gzipSync(CSV),
  "Parquet": PARQUET,
};

const inserted = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc.constantFrom(...'",;\t\n\r#%.-[]{}: 01', "NaN", "1e999", "null", "label", "__proto__")
    .map((text) => Buffer.from(text)),
);

/** A file after a few splices. Most keep its length, without which a binary one fails at once. */
function mangled(original: Uint8Array): fc.Arbitrary<Uint8Array> {
  const removed = fc.option(fc.nat(original.length), { nil: undefined, freq: 2 });
  const at = fc.noBias(fc.nat(original.length));
  return fc.array(fc.tuple(at, inserted, removed), { minLength: 1, maxLength: 3 }).map((splices) =>
    splices.reduce<Uint8Array>(
      (bytes, [at, part, count = part.length]) =>
        Buffer.concat([bytes.subarray(0, at), part, bytes.subarray(at + count)]),
      original,
    )
  );
}

function unlessRefused<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch((error) =>
    error instanceof QuantifyError ? undefined : Promise.reject(error)
  );
}

const training = await readScores(file("label,score", "ham,0.1", "spam,0.9"));
const RUNS = 150;

for (const [name, original] of Object.entries(ORIGINALS)) {
  Deno.test(`mangled ${name} gives sound rows or a QuantifyError`, async () => {
    const property = fc.asyncProperty(mangled(original), async (bytes) => {
      const table = await unlessRefused(readScores(bytes));
      assertEquals(table?.scores.length, table?.labels.length);
      for (const row of table?.scores ?? []) {
        assertEquals(row.length, table!.classes.length);
        assert(row.every((score) => score >= 0 && score <= 1));
      }
      const features = await unlessRefused(readFeatures(bytes));
      assert((features?.features ?? []).flat().every(Number.isFinite));
      const streamed = await unlessRefused(readSummary(bytes, training, { skipMissing: true }));
      assert(streamed === undefined || streamed.summary.rows >= 1);
    });
    await fc.assert(property, { seed: 6, numRuns: RUNS });
  });
}

Deno.test("Parquet counts that would keep the decoder busy for ever are refused", async () => {
  const runOfMillions = { at: 72, damage: [0xfe, 0xff, 0xff, 0x7f] };
  const negativeChildCount = { at: 379, damage: [1] };
  for (const { at, damage } of [runOfMillions, negativeChildCount]) {
    const bytes = PARQUET.slice();
    bytes.set(damage, at);
    await assertRejects(() => readScores(bytes), QuantifyError, "Parquet data is damaged");
  }
});

Deno.test("any text in a column changes no score, however the stream is cut", async () => {
  const row = fc.tuple(fc.string({ unit: fc.constantFrom(...'a1é😀",;\t|\n #') }), fc.nat(1000));
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 2 }),
    fc.constantFrom(",", ";", "\t"),
    fc.integer({ min: 1, max: 50 }),
    async (rows, separator, size) => {
      const lines = rows.map(([text, score], at) =>
        [`"${text.replaceAll('"', '""')}"`, at % 2, score / 1000].join(separator)
      );
      const bytes = Buffer.from([["text", "label", "p_1"].join(separator), ...lines].join("\r\n"));
      const { scores } = await readScores(inPieces(bytes, size));
      assertEquals(scores.map(([, score]) => score), rows.map(([, score]) => score / 1000));
    },
  );
  await fc.assert(property, { seed: 6, numRuns: RUNS });
});
