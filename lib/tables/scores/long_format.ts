import { quote, unreadable } from "../../core/errors.ts";
import { rowsByGroup } from "../../core/groups.ts";
import { rowSumTolerance } from "../../core/scores.ts";
import { sum } from "../../core/statistics.ts";
import type { Profile } from "../columns/columns.ts";
import { anyNumberOf, textOf } from "../formats/cells.ts";
import type { Search } from "./interpretation.ts";

/** Fewer items than this may sum to 1 by chance. */
const FEWEST_ITEMS = 3;

/** Refuses a row for each item and class, whose shares would come out the same for any data. */
export function refuseLongFormat(
  { table, classes }: Search,
  all: readonly Profile[],
  classColumns: readonly number[],
): void {
  const { rows } = table.head;
  const ids = all.filter(({ isBookkeeping, index }) => isBookkeeping || index === 0);
  for (const id of classColumns.length > 0 ? ids : []) {
    // The head may end within an item.
    const items = [...rowsByGroup(rows.map((row) => textOf(row[id.index]))).values()].slice(0, -1)
      .map((members) => Array.from(members, (at) => rows[at]));
    if (items.length < FEWEST_ITEMS || items.some((own) => own.length !== classes.length)) continue;
    const namesClasses = classColumns.some((at) =>
      items.every((own) => new Set(own.map((row) => row[at])).size === classes.length)
    );
    const sumsToOne = all.some(({ index, hasFractions }) =>
      hasFractions &&
      items.every((own) =>
        Math.abs(sum(own.map((row) => anyNumberOf(row[index]))) - 1) <= rowSumTolerance(own.length)
      )
    );
    if (!namesClasses || !sumsToOne) continue;
    const cause = `each ${quote(id.name)} has a row for every class`;
    throw unreadable(table.name, `${cause}; pivot it to one row, with a column for each class`);
  }
}
