/** The row numbers of each group. */
export function rowsByGroup(groups: readonly string[]): Map<string, number[]> {
  const members = new Map<string, number[]>();
  groups.forEach((group, row) => members.get(group)?.push(row) ?? members.set(group, [row]));
  return members;
}

/** Groups in the order that people expect: "day 2" before "day 10". */
export function inGroupOrder<T>(groups: readonly (readonly [string, T])[]): Map<string, T> {
  if (groups.length <= 1) return new Map(groups);
  const { compare } = new Intl.Collator("en", { numeric: true });
  return new Map(groups.toSorted(([first], [second]) => compare(first, second)));
}
