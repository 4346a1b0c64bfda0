// Reads names such as "30/01/2026", "Jan-26", "Q1 2026" and "Tuesday" as points in time.

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

/** Stands in where a name has no year. A leap year, so that "29 Feb" is a date. */
const ANY_YEAR = 2000;

const LANGUAGES = ["en", "de", "fr", "es", "pt", "it", "nl"];

/** The order of day, month and year where a name does not show it. The first wins a tie. */
const ORDERS = ["dmy", "mdy", "ymd"];

/** The number of each month's and each weekday's name, counted from 1. */
interface Vocabulary {
  readonly months: ReadonlyMap<string, number>;
  readonly weekdays: ReadonlyMap<string, number>;
}

const plain = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().trim();

/** Names by number, with every abbreviation of three letters or more that fits one name only. */
function abbreviated(names: readonly string[]): Map<string, number> {
  return new Map(names.flatMap((name, at) =>
    Array.from(name, (_, end) => name.slice(0, end + 1))
      .filter((start) => start.length >= 3)
      .filter((start) => names.filter((other) => other.startsWith(start)).length === 1)
      .map((start) => [start, at + 1] as const)
  ));
}

const vocabularies = new Map<string, Vocabulary>();

function vocabularyOf(language: string): Vocabulary {
  const names = (count: number, part: Intl.DateTimeFormatOptions, time: (at: number) => number) => {
    const { format } = new Intl.DateTimeFormat(language, { ...part, timeZone: "UTC" });
    return abbreviated(Array.from({ length: count }, (_, at) => plain(format(time(at)))));
  };
  if (!vocabularies.has(language)) {
    vocabularies.set(language, {
      months: names(12, { month: "long" }, (at) => Date.UTC(2024, at)),
      // 2024 began on a Monday.
      weekdays: names(7, { weekday: "long" }, (at) => Date.UTC(2024, 0, 1 + at)),
    });
  }
  return vocabularies.get(language)!;
}

function yearOf(digits?: string): number {
  if (digits === undefined) return ANY_YEAR;
  if (digits.length === 2) return +digits + (+digits < 69 ? 2000 : 1900);
  return /^(1[89]|2[01])\d\d$/.test(digits) ? +digits : NaN;
}

function dateOf(year: number, month: number, day: number): number {
  const time = Date.UTC(year, month - 1, day);
  return month >= 1 && month <= 12 && new Date(time).getUTCDate() === day ? time : NaN;
}

const CLOCK =
  /(?:^|[t ,_]+)(\d\d?)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?|(?= ?[ap]m)) ?([ap]m)? ?(?:z|utc|[a-z]{2,3}t)?(?:([+-])(\d\d):?(\d\d)?)?$/;

/** A name without its time of day, and that time in UTC. */
function splitClock(name: string): [date: string, time: number] {
  const match = CLOCK.exec(name);
  if (!match) return [name, 0];
  const [, hour, minute = 0, second = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = match;
  const hours = half ? +hour % 12 + (half === "pm" ? 12 : 0) : +hour;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHours + +zoneMinutes / 60);
  const time = hours > 24 ? NaN : (hours + +minute / 60 + +second / 3600 - zone) * HOUR;
  return [name.slice(0, match.index), time];
}

/** The words for numbered parts of a year, and how many of each a year has. */
const PARTS: [RegExp, number][] = [
  [/^(h|half)$/, 2],
  [/^(q|qtr|quarter)$/, 4],
  [/^(m|month)$/, 12],
  [/^(w|wk|week|cw|kw)$/, 53],
  [/^day$/, 366],
];

const NUMBERED_PART = [
  /^(?:(?<year>\d{4}|\d\d)\W*)?(?<word>[a-z]+)\W*(?<number>\d{1,3})$/,
  /^(?<word>[a-z]+)\W*(?<number>\d{1,3})\W+(?<year>\d{4}|\d\d)$/,
  /^(?<number>\d) ?(?<word>[qh]|qtr|quarter)\W*(?<year>\d{4}|\d\d)?$/,
];

/** "2026-W05", "Q1 FY26" or "1Q26". */
function numberedPart(name: string): number | undefined {
  for (const pattern of NUMBERED_PART) {
    const { year, word = "", number } = pattern.exec(name)?.groups ?? {};
    const count = PARTS.find(([words]) => words.test(word))?.[1];
    if (count === undefined) continue;
    return +number > count ? NaN : Date.UTC(yearOf(year), 0) + (+number - 1) * 365 * DAY / count;
  }
}

/** Whether digits and signs alone have a date's shape, which "1.5", "18-25" and "1.2.10" have not. */
function looksLikeDate(name: string): boolean {
  return /\d{4}|\/|^\d\d?-\d\d?-\d\d$|^\d\d\.\d\d\.(\d\d)?$/.test(name);
}

function calendarDate(name: string, order: string, { months, weekdays }: Vocabulary): number {
  const spaced = name.replace(/^((?:1[89]|2[01])\d\d)(0\d|1[0-2])(\d\d)?$/, "$1 $2 $3")
    .replace(/^(\d\d)(\d\d)(20\d\d)$/, "$1 $2 $3");
  const numbers: string[] = spaced.match(/\d+/g) ?? [];
  const words = (name.match(/\p{L}+/gu) ?? []).filter((word) =>
    months.has(word) || !weekdays.has(word) && !/^(de|of|feira|[年月日])$/.test(word)
  );
  const month = months.get(words[0]);
  if (words.length > (month ? 1 : 0) || !month && !looksLikeDate(name)) return NaN;
  const long = numbers.findIndex(({ length }) => length === 4);
  let roles = [...long === 0 ? "ymd" : order].filter((role) => role !== "m" || !month);
  if (long > 0) roles = [...roles.filter((role) => role !== "y"), "y"];
  // A name that is short of a number lacks its day if it has a year, and otherwise its year.
  for (const spare of long >= 0 || month && order === "ymd" ? "dmy" : "yd") {
    if (roles.length > numbers.length) roles = roles.filter((role) => role !== spare);
  }
  if (roles.length !== numbers.length) return NaN;
  const [day = 1, ownMonth = 1, year] = [..."dmy"].map((role) => numbers[roles.indexOf(role)]);
  return dateOf(yearOf(year), month ?? +ownMonth, +day);
}

function timeOf(name: string, order: string, vocabulary: Vocabulary): number {
  // A range, as pandas writes a week, stands at its start.
  const start = plain(name).replace(/^(\d{4}-\d\d-\d\d)(\/| - | to ).*/, "$1")
    // C and Java put the year after the time of day.
    .replace(/( \d\d:\d\d:\d\d(?: \S+)?)( \d{4})$/, "$2$1");
  const [date, time] = splitClock(start);
  if (date === "") return start === "" ? NaN : time;
  const bare = date.replace(/(?<=\d)(st|nd|rd|th|er)\b|\bfy ?(?=\d)/g, "").replaceAll("_", " ");
  return time + (numberedPart(bare) ?? calendarDate(bare, order, vocabulary));
}

/** Every name's time, or nothing as soon as one has none. */
function readAll(names: readonly string[], read: (name: string) => number): number[] | undefined {
  const times: number[] = [];
  return names.every((name) => name.length <= 64 && !Number.isNaN(times[times.length] = read(name)))
    ? times
    : undefined;
}

function spanOf(times: readonly number[]): number {
  return times.reduce((a, b) => Math.max(a, b)) - times.reduce((a, b) => Math.min(a, b));
}

/**
 * A number for each name that rises with time, if all are dates or periods in one spelling. Where
 * "01/02/26" can be read in several ways, the one that keeps the names closest together is taken.
 */
export function periodTimes(names: readonly string[]): number[] | undefined {
  if (names.length === 0) return undefined;
  for (const language of names.some((name) => /\p{L}{3}/u.test(name)) ? LANGUAGES : ["en"]) {
    const vocabulary = vocabularyOf(language);
    const weekdayOf = (name: string) => vocabulary.weekdays.get(plain(name).replace(/\.$/, ""));
    const times = readAll(names, (name) => weekdayOf(name) ?? NaN) ??
      ORDERS.map((order) => readAll(names, (name) => timeOf(name, order, vocabulary)))
        .filter((times) => times !== undefined).sort((a, b) => spanOf(a) - spanOf(b))[0];
    if (times) return times;
  }
}
