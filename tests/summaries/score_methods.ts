import { needsOf } from "../../lib/core/quantifier.ts";
import { builtInQuantifiers } from "../../lib/models/registry.ts";

/** Every built-in method that makes a point estimate from labelled scores alone. */
export const scoreMethods = [...builtInQuantifiers.values()]
  .filter((own) => own.input === "scores" && own.name !== "bootstrap" && !needsOf(own).groups);
