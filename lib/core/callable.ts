/**
 * A function whose parameters are compared as a method's are, both ways (bivariantly). A user's
 * stand-in for it then stays valid when the library comes to accept more kinds of input.
 *
 * @internal
 */
export type Callable<Arguments extends unknown[], Result> = {
  call(...given: Arguments): Result;
}["call"];
