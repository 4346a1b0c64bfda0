import { QuantifyError, quote, unreadable } from "../core/errors.ts";
import type { LabelOptions } from "../core/labels.ts";
import { toRows } from "../core/sample.ts";
import { packScores } from "../core/scores.ts";
import { packFeatures } from "../core/table.ts";
import { packTraining, type Training } from "../core/training.ts";
import type { Material } from "./estimation_job.ts";
import { checkLabelled, type LabelledData, type Tables } from "./labelled_data.ts";
import type { NamedMethod } from "./methods.ts";
import { type Protocol, sourceOf } from "./protocol.ts";

/** Everything that methods are tried on. */
export interface Trial extends Material {
  readonly protocol: Protocol;
  /** For each training class, where it stands among the protocol's classes, or -1. */
  readonly positions: readonly number[];
  readonly warnings: readonly string[];
}

function classPositions({ classes, positive }: Training, protocol: Protocol): number[] {
  if (sourceOf(protocol)!.plan.design.kind === "moss") {
    if (classes.length === 2) return classes.map((_, k) => Number(k === positive));
    throw new QuantifyError(`Cannot use mossProtocol with ${classes.length} classes: it has two`);
  }
  const unknown = protocol.classes.find((label) => !classes.includes(label));
  if (unknown === undefined) return classes.map((label) => protocol.classes.indexOf(label));
  const reason = `the class ${quote(unknown)} is not among the training classes ${quote(classes)}`;
  throw unreadable("test.labels", `${reason}; to score it all the same, list it in classes`);
}

/** Checks the data, and packs the tables that the methods read. */
export function prepareTrial(
  methods: readonly NamedMethod[],
  data: LabelledData,
  protocol: Protocol,
  labelOptions: LabelOptions,
): Trial {
  checkLabelled(data, "training");
  const { plan, tables } = sourceOf(protocol)!;
  const training: Tables<Training> = {};
  const test: Tables = {};
  for (const { name, quantifier: { input } } of methods) {
    if (training[input]) continue;
    const isSynthetic = plan.design.kind === "moss" && input === "scores";
    if (!data[input] || !(tables[input] || isSynthetic)) {
      const side = data[input] ? "test" : "training";
      throw new QuantifyError(`Cannot evaluate ${name}: it reads ${input}, and ${side} has none`);
    }
    const packed = training[input] = packTraining(data[input], data.labels, labelOptions, input);
    if (isSynthetic) continue;
    const rows = toRows(tables[input]!);
    test[input] = input === "scores"
      ? packScores(rows, "test.scores", packed.classes.length, packed.positive)
      : packFeatures(rows, "test.features", packed.byClass[0].width);
  }
  const positions = classPositions((training.scores ?? training.features)!, protocol);
  return { training, test, plan, protocol, positions, warnings: [] };
}
