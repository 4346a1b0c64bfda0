/** The most classes. Solvers hold a classes × classes matrix. */
export const MAX_CLASSES = 1000;

/** The most numbers in one table of scores or features: 4 GiB once packed. */
export const MAX_VALUES = 2 ** 29;

/** The most groups of rows. */
export const MAX_GROUPS = 100_000;

/** The most runs of a method that one estimate may take, as in an ensemble of ensembles. */
export const MAX_RUNS = 1_000_000;
