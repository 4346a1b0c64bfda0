/** The most classes. Solvers hold a classes × classes matrix. */
export const MAX_CLASSES = 1000;

/** The most numbers in one table of scores or features: 4 GiB once packed. */
export const MAX_VALUES = 2 ** 29;
