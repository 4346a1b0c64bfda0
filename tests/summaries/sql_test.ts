// The queries themselves run in tests/engines.
import { QuantifyError } from "../../lib/core/errors.ts";
import { summaryFromRows } from "../../lib/summaries/from_rows.ts";
import { summarySql } from "../../lib/summaries/sql.ts";
import { assertEquals, assertStringIncludes, assertThrows } from "../assert.ts";

Deno.test("names are quoted for their engine", () => {
  const write = (dialect: "duckdb" | "spark") =>
    summarySql(["my db", "t.1"], 'p"`', { dialect, by: "day; --" });
  for (const part of ['FROM "my db"."t.1"', '"p""`"', '"day; --"']) {
    assertStringIncludes(write("duckdb"), part);
  }
  for (const part of ["FROM `my db`.`t.1`", '`p"```', "`day; --`"]) {
    assertStringIncludes(write("spark"), part);
  }
});

Deno.test("what cannot be a name is refused", () => {
  assertThrows(() => summarySql("t", []), QuantifyError, "scores");
  assertThrows(() => summarySql("", "p"), QuantifyError, "table");
  assertThrows(() => summarySql("t", "${name}", { dialect: "spark" }), QuantifyError, "replaces");
});

Deno.test("rows may hold text and big integers, and leave out what is NULL", () => {
  const rows = [
    { group_name: "b", weight: 2n },
    { group_name: "b", weight: "3", score_0: "0.25", score_1: "0.75" },
    { group_name: "a", weight: 4e9, score_0: 0.25, score_1: 0.75 },
  ];
  assertThrows(() => summaryFromRows(rows), QuantifyError, "2 rows whose scores");
  const { summary, groups, skipped } = summaryFromRows(rows, { skipMissing: true });
  assertEquals(summary, { scores: [[0.25, 0.75]], weights: [4e9 + 3], rows: 4e9 + 3 });
  assertEquals([...groups].map(([name, { rows }]) => [name, rows]), [["a", 4e9], ["b", 3]]);
  assertEquals(skipped, 2);
});

Deno.test("rows of another query, or none, are refused", () => {
  assertThrows(() => summaryFromRows([{ score: 0.5 }]), QuantifyError, "row 0 has no weight");
  assertThrows(() => summaryFromRows([]), QuantifyError, "no rows");
});

Deno.test("a vector column gives one score for each entry", () => {
  for (const [dialect, last] of [["duckdb", "entries[3]"], ["spark", "entries[2]"]] as const) {
    const sql = summarySql("t", "p", { dialect, vectorLength: 3 });
    assertStringIncludes(sql, `THEN ${last} END AS score_2`);
    assertEquals(sql.includes("score_3"), false);
  }
  assertThrows(() => summarySql("t", ["p", "q"], { vectorLength: 2 }), QuantifyError, "one column");
  assertThrows(() => summarySql("t", "p", { vectorLength: 0 }), QuantifyError, "vectorLength");
});

Deno.test("a result with no good row says that vectors need their length", () => {
  const read = () => summaryFromRows([{ group_name: "", weight: 5 }], { skipMissing: true });
  assertThrows(read, QuantifyError, "vectorLength");
});
