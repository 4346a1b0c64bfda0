import { builtInQuantifiers } from "../../lib/models/registry.ts";
import * as library from "../../mod.ts";
import { assert, assertEquals, assertThrows } from "../assert.ts";

const { bootstrap, composeQuantifier, dys, hellinger, quadapt, quantifierFrom, QuantifyError } =
  library;

Deno.test("every exported quantifier is registered under its name, and survives JSON", () => {
  const exported = Object.entries(library).filter(([, value]) =>
    "toJSON" in value && "fit" in value
  );
  assertEquals(
    [...exported.map(([name]) => name), "bootstrap"].sort(),
    [...builtInQuantifiers.keys()].sort(),
  );
  const nested = bootstrap(quadapt.with({ quantifier: dys.with({ measure: hellinger, bins: 4 }) }));
  for (const quantifier of [...builtInQuantifiers.values(), nested]) {
    assertEquals(
      quantifierFrom(JSON.parse(JSON.stringify(quantifier))).toJSON(),
      quantifier.toJSON(),
    );
  }
});

Deno.test("an estimate names its method, also through a bootstrap", () => {
  const methodOf = (quantifier: library.Quantifier) => quantifier([0.1, 0.9], [0, 1], [0.9]).method;
  assertEquals([dys, quadapt, bootstrap(dys)].map(methodOf), ["dys", "quadapt", "dys"]);
});

Deno.test("with makes a new quantifier whose options are a frozen copy", () => {
  const bins = [4, 8];
  const changed = dys.with({ bins }).with({ smoothing: false });
  bins.push(16);
  assertEquals(changed.options, { ...dys.options, bins: [4, 8], smoothing: false });
  assert(
    dys.options.smoothing && Object.isFrozen(changed.options) &&
      Object.isFrozen(changed.options.bins),
  );
});

Deno.test("what JSON cannot hold, or does not name, is refused", () => {
  assertThrows(
    () => JSON.stringify(dys.with({ measure: () => 0 })),
    QuantifyError,
    "it holds the function",
  );
  const own = composeQuantifier({ name: "dys", representation: () => [1], distance: "topsoe" });
  assertThrows(() => JSON.stringify(own), QuantifyError, "your own code");
  assertThrows(
    () => quantifierFrom({ name: "constructor", options: {} }),
    QuantifyError,
    "Unknown quantifier",
  );
  const loop = { name: "ensemble", options: {} as Record<string, unknown> };
  loop.options.quantifier = loop;
  assertThrows(() => quantifierFrom(loop), QuantifyError, "at most 8 deep");
});
