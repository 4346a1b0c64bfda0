// A worker that answers with estimates made where WebAssembly refuses to compile.
Object.defineProperty(WebAssembly, "Module", {
  value: function () {
    throw new WebAssembly.CompileError("no SIMD");
  },
});

self.addEventListener("message", async (event) => {
  const { names, scores, labels, test } = (event as MessageEvent).data;
  const quantifiers = await import("../../lib/quantifiers/mod.ts");
  const { simdKernels } = await import("../../lib/primitives/simd/instance.ts");
  const estimates = names.map((name: "kdeyML") =>
    quantifiers[name](scores, labels, test).prevalence
  );
  (self as unknown as Worker).postMessage({ estimates, simd: simdKernels() !== null });
});
