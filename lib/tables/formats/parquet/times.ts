// Parquet holds a period as a count, and a time in UTC. What they mean is in its writer's metadata.
import { Buffer } from "node:buffer";
import type { FileMetaData } from "hyparquet";

/** Turns a column's value into the text that its writer would show. */
export type Spelling = (value: unknown) => unknown;

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const WEEKDAYS = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];

const isoText = (time: number, length: number) => new Date(time).toISOString().slice(0, length);

/** pandas counts periods from the one that holds 1 January 1970. */
function periodSpelling(frequency: string): Spelling | undefined {
  const [unit, anchor = "SUN"] = frequency.replace(/^\d+/, "").split("-");
  const week = (count: number) => (7 * count - 10 + WEEKDAYS.indexOf(anchor)) * DAY;
  const spell = new Map<string, (count: number) => string>([
    ["Y", (count) => `${1970 + count}`],
    ["A", (count) => `${1970 + count}`],
    ["Q", (count) => `${1970 + Math.floor(count / 4)}Q${(count & 3) + 1}`],
    ["M", (count) => isoText(Date.UTC(1970, count), 7)],
    ["W", (count) => `${isoText(week(count), 10)}/${isoText(week(count) + 6 * DAY, 10)}`],
    ["D", (count) => isoText(count * DAY, 10)],
    ["H", (count) => isoText(count * 60 * MINUTE, 16)],
    ["MIN", (count) => isoText(count * MINUTE, 16)],
  ]).get(unit.toUpperCase());
  return spell && ((value) => typeof value === "bigint" ? spell(Number(value)) : value);
}

/** Local midnight is a date. Any other time keeps its offset, since clocks repeat an hour a year. */
function zoneSpelling(timeZone: string): Spelling | undefined {
  if (/^((Etc\/)?UTC|\+00:00)$/i.test(timeZone)) return undefined;
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  const offsets = new Map<number, [text: string, milliseconds: number]>();
  return (value) => {
    if (!(value instanceof Date)) return value;
    // Clocks change on the quarter hour only.
    const quarter = Math.floor(+value / (15 * MINUTE));
    if (!offsets.has(quarter)) {
      const [text = "+00:00", sign = "+", hours = 0, minutes = 0] =
        /(?<=GMT)([+-])(\d\d):(\d\d)/.exec(format.format(value)) ?? [];
      offsets.set(quarter, [text, +`${sign}1` * (60 * +hours + +minutes) * MINUTE]);
    }
    const [text, offset] = offsets.get(quarter)!;
    const local = isoText(+value + offset, 23).replace(".000", "");
    return local.endsWith("T00:00:00") ? local.slice(0, 10) : local + text;
  };
}

/** The time zone of each column that has one, from an Arrow schema: a FlatBuffers message. */
function arrowZones(base64: string): [name: string, zone: string][] {
  const bytes = Buffer.from(base64, "base64").subarray(8);
  const follow = (at: number) => at + bytes.readUInt32LE(at);
  const field = (table: number, number: number) => {
    const slots = table - bytes.readInt32LE(table);
    const slot = 4 + 2 * number;
    const offset = slot < bytes.readUInt16LE(slots) ? bytes.readUInt16LE(slots + slot) : 0;
    return offset && table + offset;
  };
  const text = (at: number) =>
    bytes.toString("utf8", follow(at) + 4, follow(at) + 4 + bytes.readUInt32LE(follow(at)));
  const TIMESTAMP = 10;
  const schema = follow(field(follow(0), 2));
  const columns = follow(field(schema, 1));
  const zones: [string, string][] = [];
  for (let k = 0; k < bytes.readUInt32LE(columns); k++) {
    const column = follow(columns + 4 + 4 * k);
    const zone = bytes[field(column, 2)] === TIMESTAMP && field(follow(field(column, 3)), 1);
    if (zone) zones.push([text(field(column, 0)), text(zone)]);
  }
  return zones;
}

/** How to spell the columns of periods, and of times in a zone. */
export function timeSpellings({ key_value_metadata = [] }: FileMetaData): Map<string, Spelling> {
  const spellings = new Map<string, Spelling>();
  const add = (name: string, spelling?: Spelling) => spelling && spellings.set(name, spelling);
  for (const { key, value = "" } of key_value_metadata) {
    try {
      if (key === "ARROW:schema") {
        for (const [name, zone] of arrowZones(value)) add(name, zoneSpelling(zone));
      }
      for (const column of key === "pandas" ? JSON.parse(value).columns : []) {
        const [zone, period] = [
          column.metadata?.timezone,
          /^period\[(.+)\]$/.exec(column.numpy_type),
        ];
        add(column.field_name, period ? periodSpelling(period[1]) : zone && zoneSpelling(zone));
      }
    } catch {
      // The rows are sound without it: times then stay in UTC, and say so with a "Z".
    }
  }
  return spellings;
}
