import { RowReducer } from "../primitives/reduction/reduce_rows.ts";
import { defaultSize } from "./size.ts";

/** A {@linkcode RowReducer} whose size is by default that of a summary. */
export class Summarizer extends RowReducer {
  constructor(width: number, size = defaultSize(width)) {
    super(width, size);
  }
}
