// Samples and labels that would give a confident wrong answer.
import { createRandom } from "../../../lib/core/random.ts";
import { audit } from "../../../lib/uncertainty/audit/mod.ts";
import { assert, assertEquals, assertMatch, assertThrows } from "../../assert.ts";
import {
  drawByGroup,
  drawRows,
  groupTruths,
  JUDGES,
  reveal,
  simulate,
  tally,
  type Trial,
} from "./simulation.ts";

const part = (rows: number, share: number, judge = JUDGES.good) => ({ rows, share, judge });
const first = (count: number) => Array(count).keys();
const said = ({ warnings }: { warnings: string[] }) => warnings.join("\n");

Deno.test("a rare predicted class that no label checked may be all false alarms, or all misses", () => {
  for (const width of [2, 5]) {
    for (const sure of [1, 0.9]) {
      const classes = [...first(width)];
      const truth = Array.from({ length: 2000 }, (_, row) => row % (width - 1));
      const scores = truth.map((label, row) =>
        classes.map((k) =>
          k === (row >= 1980 ? width - 1 : label) ? sure : (1 - sure) / (width - 1)
        )
      );
      const labels = reveal(truth, drawRows(100, 0, 1980, createRandom(0)));
      assertEquals(audit(scores, labels, { classes }).interval.low.at(-1), 0);
      if (width > 2) continue;
      const mirrored = scores.map((row) => row.toReversed());
      const flipped = labels.map((label) => label === null ? null : 1);
      assertEquals(audit(mirrored, flipped, { classes }).interval.high[1], 1);
    }
  }
});

Deno.test("a single label bounds nothing but its own row", () => {
  const { scores } = simulate([part(100, 0.3)], createRandom(0));
  const { interval } = audit(scores, reveal(scores.map(() => 1), [3]));
  assertEquals([interval.low[1], interval.high[1]], [0.01, 1]);
});

Deno.test("labels on the unsure rows alone are no random sample, though their mean score is right", () => {
  const { scores, truth } = simulate([part(3000, 0.5)], createRandom(1));
  const unsure = [...scores.keys()].filter((row) => Math.abs(scores[row] - 0.5) < 0.1);
  assertMatch(said(audit(scores, reveal(truth, unsure))), /no random sample.*vary far less/);
});

Deno.test("a selection in one group is seen, and the group is named", () => {
  const random = createRandom(2);
  const rows = simulate(Array(20).fill(part(300, 0.3)), random);
  const fair = drawByGroup(rows, (group) => group === 0 ? 0 : 25, random);
  const flagged = [...first(300)].filter((row) => rows.scores[row] > 0.8).slice(0, 25);
  const result = audit(rows.scores, reveal(rows.truth, [...fair, ...flagged]), {
    groups: rows.groups,
  });
  assertMatch(said(result), /no random sample: in 1 group, \[0\]/);
  assertMatch(said(result.groups.get(0)!), /no random sample/);
});

Deno.test("labels on the top rows get a warning only if the table is not shuffled", () => {
  const random = createRandom(3);
  const sorted = simulate([part(1000, 0.25), part(1000, 0.2), part(1000, 0.35)], random);
  const top = reveal(sorted.truth, first(50));
  assertMatch(said(audit(sorted.scores, top)), /next to each other/);
  const drawn = reveal(sorted.truth, drawRows(50, 0, 3000, random));
  assertEquals(audit(sorted.scores, drawn).warnings, []);
  const shuffled = simulate([part(3000, 0.25)], random);
  assertEquals(audit(shuffled.scores, reveal(shuffled.truth, first(50))).warnings, []);
  const rare = Array.from({ length: 5000 }, (_, row) => Number(row === 40));
  assertEquals(audit(rare, reveal(rare, first(30)), { classes: [0, 1] }).warnings, []);

  // Groups may differ from each other; only the order within them counts.
  const tops = [0, 1000, 2000].flatMap((start) => [...first(20)].map((row) => start + row));
  const { groups } = sorted;
  assertEquals(audit(sorted.scores, reveal(sorted.truth, tops), { groups }).warnings, []);
  const alternate = groups.map((_, row) => row % 2);
  assertMatch(said(audit(sorted.scores, top, { groups: alternate })), /next to each other/);
});

Deno.test("a mark for no label, or a second spelling, is not silently a class", () => {
  const predicted: string[] = Array.from({ length: 100 }, (_, row) => row % 4 ? "ham" : "spam");
  const marked = predicted.map((label, row) => row % 5 ? "NA" : label);
  assertMatch(said(audit(predicted, marked)), /"NA" is on 80 of 100 rows/);
  const minor = predicted.map((label, row) => row % 5 ? label : "other");
  assertEquals(audit(predicted, minor).warnings, []);
  assertMatch(
    said(audit(predicted, predicted.with(0, "Spam "))),
    /"Spam ", "spam".*case or spaces/,
  );
  assertThrows(
    () => audit(predicted.map(() => 0.3), marked),
    Error,
    '3 classes, ["NA", "ham", "spam"], but the scores are of 2',
  );
});

Deno.test("without borrowing, an odd group's interval holds", () => {
  const random = createRandom(4);
  const [borrowing, alone]: Trial[][] = [[], []];
  for (let trial = 0; trial < 100; trial++) {
    const parts = [...first(20)].map((g) => part(50, g === 0 ? 0.55 : 0.2, JUDGES.useless));
    const rows = simulate(parts, random);
    const labels = reveal(rows.truth, drawByGroup(rows, () => 10, random));
    for (const [borrow, trials] of [[true, borrowing], [false, alone]] as const) {
      const { groups } = audit(rows.scores, labels, { groups: rows.groups, borrow });
      trials.push([groupTruths(rows)[0], groups.get(0)!]);
    }
  }
  assert(tally(alone).coverage >= 0.93 && tally(borrowing).coverage < 0.85);
  assertMatch(borrowing[0][1].assumes, /odd group/);
  assertEquals(alone[0][1].assumes, "the labelled rows were drawn at random");
});

Deno.test("without borrowing, a group with no labels may have any share", () => {
  const random = createRandom(5);
  const rows = simulate(Array(3).fill(part(100, 0.3)), random);
  const labels = reveal(rows.truth, drawByGroup(rows, (group) => 20 * group, random));
  const { groups } = audit(rows.scores, labels, { groups: rows.groups, borrow: false });
  assertEquals(groups.get(0)!.interval, { low: [0, 0], high: [1, 1] });
  assertThrows(() => audit(rows.scores, labels, { borrow: false }), Error, "the option groups");
});

Deno.test("one row says little of its group's source", () => {
  const random = createRandom(6);
  const { scores, truth } = simulate([part(600, 0.3, JUDGES.perfect)], random);
  const labels = reveal(truth, drawRows(200, 0, 600, random));
  const result = audit(scores, labels, { groups: [...scores.keys()], population: true });
  assert(tally([...result.groups.values()].map((own) => [0.3, own])).coverage > 0.9);
});

Deno.test("a summary is refused, since its rows cannot be labelled", () => {
  const summary = { scores: [0.1, 0.9], weights: [5, 5] } as never;
  assertThrows(() => audit(summary, [0, 1]), Error, "each row's own score");
});

Deno.test("an audit's groups survive JSON", () => {
  const groups = ["a", "a", "__proto__", "__proto__"];
  const result = audit([0.1, 0.9, 0.2, 0.7], [0, null, null, 1], { groups });
  const saved = Object.entries<{ prevalence: number[] }>(JSON.parse(JSON.stringify(result)).groups);
  assertEquals(
    saved.map(([group, { prevalence }]) => [group, prevalence]),
    [...result.groups].map(([group, { prevalence }]) => [group, prevalence]),
  );
});
