// The few assertions that the tests use: jsr:@std/assert where JSR can be reached, else
// node:assert under the same names and meanings.
import node from "node:assert/strict";

type ErrorClass<E> = abstract new (...args: never[]) => E;

interface Assertions {
  assert(condition: unknown, message?: string): asserts condition;
  assertEquals<T>(actual: T, expected: T, message?: string): void;
  assertNotEquals<T>(actual: T, expected: T, message?: string): void;
  assertAlmostEquals(actual: number, expected: number, tolerance?: number, message?: string): void;
  assertMatch(actual: string, pattern: RegExp, message?: string): void;
  assertStringIncludes(actual: string, part: string, message?: string): void;
  assertThrows<E extends Error>(run: () => unknown, kind: ErrorClass<E>, part?: string): E;
  assertRejects<E extends Error>(
    run: () => Promise<unknown>,
    kind: ErrorClass<E>,
    part?: string,
  ): Promise<E>;
}

function expectError<E extends Error>(error: unknown, kind: ErrorClass<E>, part = ""): E {
  node.ok(error instanceof kind, `Expected a ${kind.name}, got ${error}`);
  fallback.assertStringIncludes(error.message, part);
  return error;
}

const fallback: Assertions = {
  assert: (condition, message) => node.ok(condition, message ?? "Expected a true condition"),
  assertEquals: (actual, expected, message) =>
    message ? node.deepEqual(actual, expected, message) : node.deepEqual(actual, expected),
  assertNotEquals: (actual, expected, message) =>
    node.notDeepEqual(actual, expected, message ?? "Expected different values"),
  assertAlmostEquals: (actual, expected, tolerance = Math.abs(expected) * 1e-7, message = "") =>
    node.ok(
      Object.is(actual, expected) || Math.abs(actual - expected) <= tolerance,
      `Expected ${actual} within ${tolerance} of ${expected}. ${message}`,
    ),
  assertMatch: (actual, pattern, message = "") =>
    node.ok(pattern.test(actual), `Expected "${actual}" to match ${pattern}. ${message}`),
  assertStringIncludes: (actual, part, message = "") =>
    node.ok(actual.includes(part), `Expected "${actual}" to include "${part}". ${message}`),
  assertThrows(run, kind, part) {
    try {
      run();
    } catch (error) {
      return expectError(error, kind, part);
    }
    node.fail("Expected an error");
  },
  assertRejects: (run, kind, part) =>
    run().then(() => node.fail("Expected a rejection"), (error) => expectError(error, kind, part)),
};

// A name in a variable keeps the import out of the static graph, which must resolve offline.
const standardLibrary = "@std/assert";
const chosen: Assertions = await import(standardLibrary).catch(() => fallback);

export const assert: Assertions["assert"] = chosen.assert;
export const {
  assertAlmostEquals,
  assertEquals,
  assertMatch,
  assertNotEquals,
  assertRejects,
  assertStringIncludes,
  assertThrows,
} = chosen;

/** Asserts that two vectors have one length and differ by at most `tolerance` in every entry. */
export function assertAllClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number,
  message = "",
) {
  assertEquals(actual.length, expected.length, `Lengths differ. ${message}`);
  for (let i = 0; i < actual.length; i++) {
    assertAlmostEquals(actual[i], expected[i], tolerance, `Entry ${i}. ${message}`);
  }
}
