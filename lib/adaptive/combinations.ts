/** Every choice of one value for each option, the last option changing fastest. */
export function combinationsOf(
  grid: Readonly<Record<string, ArrayLike<unknown> | undefined>>,
): Record<string, unknown>[] {
  return Object.entries(grid).reduce<Record<string, unknown>[]>(
    (partial, [name, values]) =>
      partial.flatMap((chosen) => Array.from(values!, (value) => ({ ...chosen, [name]: value }))),
    [{}],
  );
}
