/** The most columns in a file. */
export const MAX_COLUMNS = 100_000;

/** The most characters in one row of a file. */
export const MAX_LINE_LENGTH = 2 ** 24;

/** The most cells of a file that is held in memory whole, as a training file is. */
export const MAX_CELLS = 50_000_000;

/** The most bytes of a file that cannot be streamed: one JSON value, a workbook, piped Parquet. */
export const MAX_UNSTREAMED_BYTES = 2 ** 28;

/** The most files in a folder that is read as one table. */
export const MAX_PARTS = 100_000;
