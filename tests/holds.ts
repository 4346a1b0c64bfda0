import fc from "fast-check";

/** Checks a property on `numRuns` values, the same ones in every run. */
export function holds<T>(
  arbitrary: fc.Arbitrary<T>,
  numRuns: number,
  property: (value: T) => void,
) {
  fc.assert(fc.property(arbitrary, property), { seed: 7, numRuns, endOnFailure: true });
}
