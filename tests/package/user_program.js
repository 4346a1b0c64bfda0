// What a user's program might do, in any runtime. It prints its answers as JSON, with how often it
// saw the library call into WebAssembly and hear back from a worker.
const seen = { wasmCalls: 0, workerReplies: 0 };

if (globalThis.WebAssembly) {
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      const counted = Object.entries(new Instance(...args).exports).map(([name, value]) => [
        name,
        typeof value === "function" ? (...given) => (seen.wasmCalls++, value(...given)) : value,
      ]);
      return { exports: Object.fromEntries(counted) };
    },
  });
}

if (globalThis.Worker) {
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      this.addEventListener("message", ({ data }) => seen.workerReplies += data.output ? 1 : 0);
    }
  };
}

const quantify = await import("@prevalence/quantify");
const { evaluate, hdy, kdeyML, logisticRegression, predict, randomForest, train } = quantify;

const [training, test] = quantify.split(await quantify.loadWine());
const { features, labels } = training;
const linear = await train(kdeyML, logisticRegression(), features, labels, { folds: 3 });
const forest = await train(hdy, randomForest({ trees: 20 }), features, labels, { workers: 2 });
const samples = quantify.uniformProtocol(test, { repeats: 10 });
const report = await evaluate(hdy, forest, samples, { workers: 2 });

const answers = [
  ...predict(linear, test.features).prevalence,
  ...predict(quantify.loadModel(quantify.saveModel(forest)), test.features).prevalence,
  ...report.rows.flatMap(({ estimate }) => estimate),
];
console.log(JSON.stringify({ answers, ...seen }));
