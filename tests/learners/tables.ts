import { createRandom, randomNormal } from "../../lib/core/random.ts";

/** Overlapping Gaussian classes 0, 1, 2 and so on, taking turns. */
export function blobs(rows: number, width = 4, classCount = 3, seed = 0) {
  const random = createRandom(seed, "blobs");
  const labels = Array.from({ length: rows }, (_, row) => row % classCount);
  const features = labels.map((k) =>
    Array.from({ length: width }, (_, j) => randomNormal(random) + (j % classCount === k ? 2 : 0))
  );
  return { features, labels };
}

/** Workers read the library's files; without that permission work runs in this thread. */
export const NO_WORKERS = Deno.permissions.querySync({ name: "read" }).state !== "granted";

/** Support tickets with every kind of column. The topics take turns, and each day has all. */
export function tickets(rows: number, seed = 0) {
  const random = createRandom(seed, "tickets");
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  const words = { billing: ["refund", "charged", "invoice"], bug: ["crash", "error", "frozen"] };
  return Array.from({ length: rows }, (_, row) => {
    const topic = row % 2 ? "bug" : "billing";
    const pool = [...words[topic], ...words[topic], ...words.billing, ...words.bug, "please"];
    return {
      note: Array.from({ length: 4 }, () => pick(pool)).join(" "),
      plan: pick(["free", "pro", topic === "bug" ? "free" : "team"]),
      amount: random() < 0.2 ? null : Math.round(10 * randomNormal(random)) + (row % 2 ? 0 : 8),
      urgent: random() < (row % 2 ? 0.6 : 0.3),
      day: new Date(Date.UTC(2026, 0, 1 + (row >> 1) % 6)),
      topic,
    };
  });
}

/** Records as an object of columns. */
export function columnsOf<Row extends object>(records: Row[]) {
  const names = Object.keys(records[0]) as (keyof Row)[];
  return Object.fromEntries(names.map((name) => [name, records.map((row) => row[name])])) as {
    [Name in keyof Row]: Row[Name][];
  };
}
