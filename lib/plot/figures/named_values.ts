import { quote, unreadable } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";

/** Values by name. A `Map` keeps its order also where the names are numbers. */
export type Named<Value> = Readonly<Record<string, Value>> | ReadonlyMap<Label, Value>;

/** The names and values, of which there is at least one. */
export function namedEntries<Value>(named: Named<Value>, argument: string): [string, Value][] {
  if (typeof named !== "object" || !named || named instanceof Promise) {
    throw unreadable(argument, `expected an object or a Map, not ${quote(named)}`);
  }
  const entries = named instanceof Map ? [...named] : Object.entries(named);
  if (entries.length === 0) throw unreadable(argument, "it is empty");
  return entries.map(([name, value]) => [String(name), value]);
}

/** What an option picks out of `all`; everything, if it is not given. */
export function pick<Name>(
  option: string,
  chosen: readonly Name[] | undefined,
  all: readonly Name[],
): readonly Name[] {
  const unknown = chosen?.find((name) => !all.includes(name));
  if (unknown !== undefined) throw unreadable(option, `${quote(unknown)} is not in ${quote(all)}`);
  return chosen ?? all;
}
