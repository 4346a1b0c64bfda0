import { combinationsOf } from "../adaptive/combinations.ts";
import { QuantifyError, quote } from "../core/errors.ts";
import { isList } from "../core/column.ts";
import type { Rule } from "../core/options.ts";

/** For each option to tune, the values to try. */
export type Grid<Options = Record<string, unknown>> = {
  readonly [Name in keyof Options]?: readonly Options[Name][];
};

/** One value for each option of a grid. */
export type Combination = Record<string, unknown>;

/** The most combinations in one search. */
const MAX_COMBINATIONS = 10_000;

/** The rule of an option that is a grid. */
export const gridRule: Rule<Grid> = {
  default: {},
  expected: "an object with a list of values for each option, such as { bandwidth: [0.05, 0.1] }",
  accepts: (value) =>
    typeof value === "object" && value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value)),
};

/** Every combination of each grid, the last option changing fastest. */
export function expandGrids(...grids: Grid[]): Combination[][] {
  let size = 1;
  for (const [name, values] of grids.flatMap((grid) => Object.entries(grid))) {
    if (!isList(values) || values.length === 0) {
      throw new QuantifyError(
        `Cannot tune ${name}: expected a list of values, not ${quote(values)}`,
      );
    }
    size *= values.length;
  }
  if (size > MAX_COMBINATIONS) {
    throw new QuantifyError(`Cannot try ${size} combinations: the most is ${MAX_COMBINATIONS}`);
  }
  return grids.map(combinationsOf);
}
