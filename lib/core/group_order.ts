/** Compares the names of groups as people expect: "day 2" before "day 10". */
export function groupComparison(
  _names: readonly string[],
): (first: string, second: string) => number {
  return new Intl.Collator("en", { numeric: true }).compare;
}

/** Named groups in the order that people expect. */
export function inGroupOrder<T>(groups: readonly (readonly [string, T])[]): Map<string, T> {
  if (groups.length <= 1) return new Map(groups);
  const compare = groupComparison(groups.map(([name]) => name));
  return new Map(groups.toSorted(([first], [second]) => compare(first, second)));
}
