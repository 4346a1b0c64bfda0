import { arePeriods, groupComparison } from "../../lib/core/group_order.ts";
import { assertEquals } from "../assert.ts";

const PERIODS = [
  "30/01/2026|31/01/2026|01/02/2026",
  "12/31/2025|1/2/2026|1/13/2026",
  "11/02/2026|12/02/2026|01/03/2026",
  "02/11/2026|02/12/2026|03/01/2026",
  "31.12.25|01.01.26|02.01.26",
  "30/1|2/2",
  "30012026|01022026",
  "Sat Jan 31 09:00:00 2026|Mon Feb 02 09:00:00 CET 2026",
  "31/01/2026 09:00 CET|01/02/2026 09:00 CET",
  "2025/12/31|2026/1/2|2026/1/10",
  "20251231|20260101",
  "2025年12月31日|2026年1月2日",
  "12/2025|01/2026",
  "2025-12|2026-01",
  "1999|2026",
  "30 Jan 2026|1st February 2026",
  "Dec 31, 2025|Jan 2, 2026|Apr 1, 2026",
  "Fri, 30 Jan 2026|Mon, 2 Feb 2026",
  "31-Dec-25|01-Jan-26|02-Jan-26",
  "31DEC2025|01JAN2026",
  "Nov-25|Dec-25|Jan-26",
  "Jan 30|Jan 31|Feb 1",
  "December 2025|April 2026",
  "Jan|Feb|Apr|Sept.|December",
  "Januar|März|Mai|Dezember",
  "31 de enero de 2026|1 de abril de 2026",
  "Mon|Tues|Wednesday|THU|Fri|Sun",
  "lundi|mar.|jeudi",
  "Q4 2025|Q1 2026|Q2 2026",
  "4Q25|1Q26",
  "Q4 FY25|Q1 FY26",
  "2025Q4|2026-Q1",
  "H2 2025|H1 2026",
  "W52 2025|W1 2026|week 10, 2026",
  "2025-12-29/2026-01-04|2026-01-05/2026-01-11",
  "12:30 AM|9am|11:00 AM|1:00 PM",
  "1/30/2026 11:00 PM|1/31/2026 9:00 AM|1/31/2026 1:00 PM",
  "2026-10-25T02:30:00+02:00|2026-10-25T02:00:00+01:00|2026-10-25T01:30:00.000Z",
];

const OTHERS = [
  "site 2|site 10",
  "-10|-2|0.25|0.5|3",
  "1|2|10",
  "1-5|6-10",
  "1.2.10|1.10.11",
  "April|Bob|May",
  "31/01/2026|31/02/2026",
  "Q1|Q5",
];

function assertSorts(names: string[]) {
  for (const given of [names.toReversed(), names.toSorted()]) {
    assertEquals(given.toSorted(groupComparison(given)), names);
  }
}

Deno.test("dates and periods in any usual spelling sort by the calendar", () => {
  for (const names of PERIODS.map((list) => list.split("|"))) {
    assertEquals(arePeriods(names), true, names.join());
    assertSorts(names);
    assertSorts(["", ...names]);
  }
});

Deno.test("other names are no periods, and sort by value or as text", () => {
  for (const names of OTHERS.map((list) => list.split("|"))) {
    assertEquals(arePeriods(names), false, names.join());
    assertSorts(names);
  }
  assertEquals(arePeriods([]), false);
});
