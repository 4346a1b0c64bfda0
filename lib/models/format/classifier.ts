// The classifier's part of a saved model. Whatever loads must score any row to a probability
// vector in finite time, so every index and every bound is checked here.
import { QuantifyError } from "../../core/errors.ts";
import type { Label } from "../../core/labels.ts";
import { MAX_VALUES } from "../../core/limits.ts";
import { sum } from "../../core/statistics.ts";
import { type Calibration, HOTTEST } from "../../learners/calibration.ts";
import type { FittedLearner } from "../../learners/learner.ts";
import { LARGEST_TERM, type LinearModel } from "../../learners/linear/linear_model.ts";
import { type Member, predictorOf, toFittedLearner } from "../../learners/predictor.ts";
import { learnerFrom } from "../../learners/registry.ts";
import { LEAF, type Tree } from "../../learners/forest/tree.ts";
import { badField, readList, readNumber, readNumbers, readObject, readText } from "./fields.ts";
import { type Encoding, widthsOf } from "../../learners/encoding/encoding.ts";

function writeMember(member: Member): unknown {
  if (member.kind === "own") {
    throw new QuantifyError(
      "Cannot save the model: its classifier is your own code. Keep that yourself, " +
        "and save the quantifier alone with saveModel(model.fitted)",
    );
  }
  if (member.kind === "linear") {
    const { kind, means, scales, weights, sparseWeights } = member;
    return {
      kind,
      means: [...means],
      scales: [...scales],
      weights: [...weights],
      sparseWeights: sparseWeights && [...sparseWeights],
    };
  }
  const { kind, columns, thresholds, links, shares } = member;
  return {
    kind,
    columns: [...columns],
    thresholds: [...thresholds],
    links: [...links],
    shares: [...shares],
  };
}

/** A classifier as JSON. */
export function writeClassifier(classifier: FittedLearner): unknown {
  const { width, present, members, calibrations } = predictorOf(classifier);
  return {
    learner: classifier.learner?.toJSON(),
    width,
    present,
    calibrations: calibrations.map(({ floor, temperature, biases, slopes }) => (
      { floor, temperature, biases: [...biases], slopes: slopes && [...slopes] }
    )),
    members: members.map(writeMember),
  };
}

type Fields = Record<string, unknown>;

const BOUNDED = { min: -LARGEST_TERM, max: LARGEST_TERM };

function readLinear(
  fields: Fields,
  path: string,
  width: number,
  sparseWidth: number,
  classCount: number,
): LinearModel {
  const read = (name: string, range: object, length: number) =>
    Float64Array.from(readNumbers(fields[name], `${path}.${name}`, range, length));
  return {
    kind: "linear",
    means: read("means", {}, width),
    scales: read("scales", { min: 0 }, width),
    weights: read("weights", BOUNDED, classCount * (width + 1)),
    ...(sparseWidth > 0 &&
      { sparseWeights: read("sparseWeights", BOUNDED, sparseWidth * classCount) }),
  };
}

function readTree(fields: Fields, path: string, width: number, classCount: number): Tree {
  const read = (name: string, range: object, length?: number) =>
    readNumbers(fields[name], `${path}.${name}`, range, length);
  const columns = read("columns", { min: LEAF, max: width - 1, whole: true });
  if (columns.length === 0) throw badField(`${path}.columns`, "at least one node", columns);
  const shares = read("shares", { min: 0, max: 1 });
  for (let at = 0; at < shares.length; at += classCount) {
    const row = shares.slice(at, at + classCount);
    if (row.length < classCount || Math.abs(sum(row) - 1) > 1e-9) {
      throw badField(`${path}.shares`, `rows of ${classCount} that sum to 1`, row);
    }
  }
  const links = read("links", { min: 0, whole: true }, columns.length);
  const leafKinds = classCount + shares.length / classCount;
  // Links that only point forward cannot form a loop.
  const bad = links.findIndex((link, node) =>
    columns[node] === LEAF ? link >= leafKinds : link <= node + 1 || link >= columns.length
  );
  if (bad >= 0) throw badField(`${path}.links[${bad}]`, "a later node or a class", links[bad]);
  return {
    kind: "tree",
    columns: Int32Array.from(columns),
    thresholds: Float64Array.from(read("thresholds", {}, columns.length)),
    links: Int32Array.from(links),
    shares: Float64Array.from(shares),
  };
}

function readCalibration(value: unknown, path: string, classCount: number): Calibration {
  const { floor, temperature, biases, slopes } = readObject(value, path);
  return {
    floor: readNumber(floor, `${path}.floor`, { min: Number.MIN_VALUE, max: 1 }),
    temperature: readNumber(temperature, `${path}.temperature`, { min: 1 / HOTTEST, max: HOTTEST }),
    biases: Float64Array.from(readNumbers(biases, `${path}.biases`, BOUNDED, classCount)),
    ...(slopes !== undefined &&
      {
        slopes: Float64Array.from(
          readNumbers(slopes, `${path}.slopes`, { min: 0, max: HOTTEST }, classCount),
        ),
      }),
  };
}

/** A name with its options, as quantifiers and learners describe themselves. */
export function readDescription(value: unknown, path: string): { name: string; options: Fields } {
  const { name, options } = readObject(value, path);
  return { name: readText(name, `${path}.name`), options: readObject(options, `${path}.options`) };
}

/** The inverse of {@linkcode writeClassifier}. */
export function readClassifier(
  value: unknown,
  classes: readonly Label[],
  encoding?: Encoding,
): FittedLearner {
  const fields = readObject(value, "classifier");
  const widths = encoding && widthsOf(encoding);
  const allowed = { min: widths?.all ?? 1, max: widths?.all ?? MAX_VALUES, whole: true };
  const width = readNumber(fields.width, "classifier.width", allowed);
  const dense = widths?.dense ?? width;
  const indices = { min: 0, max: classes.length - 1, whole: true };
  const present = readNumbers(fields.present, "classifier.present", indices);
  if (present.length < 2 || present.some((k, i) => k <= present[i - 1])) {
    throw badField("classifier.present", "two or more ascending classes", present);
  }
  const members = readList(fields.members, "classifier.members", (item, path) => {
    const member = readObject(item, path);
    if (member.kind === "tree") return readTree(member, path, width, present.length);
    if (member.kind === "linear") {
      return readLinear(member, path, dense, width - dense, present.length);
    }
    throw badField(`${path}.kind`, '"tree" or "linear"', member.kind);
  });
  if (members.length === 0) throw badField("classifier.members", "at least one", members);
  const calibrations = readList(
    fields.calibrations,
    "classifier.calibrations",
    (item, path) => readCalibration(item, path, classes.length),
  );
  const learner = fields.learner === undefined
    ? undefined
    : learnerFrom(readDescription(fields.learner, "classifier.learner"));
  return toFittedLearner({ width, encoding, classes, present, members, calibrations }, learner);
}
