// For the trait `runs`, whose unit is one two-class fit and estimate, as by HDy. Each class has some
// training rows, so a method's least work is set by the number of classes.

/** The work of a method that solves a classes × classes system, as by least squares or Newton's method. */
export function denseSolveRuns(_: unknown, classes: number): number {
  return Math.ceil(classes ** 3 / 50_000);
}

/** The work of a method that also compares all pairs of rows, each with a column for each class. */
export function allPairsRuns(_: unknown, classes: number): number {
  return Math.ceil(classes ** 3 / 2000);
}
