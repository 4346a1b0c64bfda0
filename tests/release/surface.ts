// What programs can depend on, as a list of facts. A later release may add facts but drop none.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deno, ROOT } from "./deno.ts";

interface DocSymbol {
  name: string;
  declarations: {
    kind: string;
    def?: {
      properties?: { name: string }[];
      methods?: { name: string }[];
      extends?: { repr: string }[];
    };
  }[];
}

/** An interface's members, inherited ones included. */
function membersOf(name: string, symbols: DocSymbol[]): string[] {
  return (symbols.find((symbol) => symbol.name === name)?.declarations ?? [])
    .filter(({ kind }) => kind === "interface")
    .flatMap(({ def = {} }) => [
      ...[...def.properties ?? [], ...def.methods ?? []].map((member) => member.name),
      ...(def.extends ?? []).flatMap(({ repr }) => membersOf(repr, symbols)),
    ]);
}

async function declaredFacts(entries: [string, string][]): Promise<string[]> {
  const { nodes } = JSON.parse(await deno(["doc", "--json", ...entries.map(([, path]) => path)]));
  const symbolsOf = (path: string): DocSymbol[] =>
    nodes[pathToFileURL(join(ROOT, path)).href].symbols;
  const everySymbol = entries.flatMap(([, path]) => symbolsOf(path));
  return entries.flatMap(([entry, path]) => [
    `${entry} is an entry point`,
    ...symbolsOf(path).flatMap(({ name }) => [
      `${entry} exports ${name}`,
      ...membersOf(name, [...symbolsOf(path), ...everySymbol]).map((member) =>
        `${name} has ${member}`
      ),
    ]),
  ]);
}

/** The options that a call names when it is given an unknown one. */
async function optionsNamedBy(call: () => unknown): Promise<string[]> {
  try {
    await call();
  } catch (error) {
    return `${error}`.match(/Unknown option .* it takes: (.*)/)?.[1].split(", ") ?? [];
  }
  return [];
}

const UNKNOWN = { unknownOption: true };
const SCORES = [0.1, 0.2, 0.8, 0.9];
const LABELS = [0, 0, 1, 1];

// deno-lint-ignore no-explicit-any -- every kind of export comes through here
async function optionFacts(name: string, exported: any, library: any): Promise<string[]> {
  if (typeof exported !== "function") return [];
  // Arguments that get most functions as far as reading their options.
  const leading = [
    ...[0, 1, 2, 3, 4].map((count) => Array(count).fill(undefined)),
    [SCORES],
    [SCORES, LABELS],
    [SCORES, LABELS, SCORES],
    [library.hdy],
    [library.hdy.fit(SCORES, LABELS)],
    [library.hdy, library.logisticRegression(), SCORES, LABELS],
    [{ scores: SCORES, labels: LABELS }],
    [100, 0.5, 0.3],
  ];
  const options = new Set<string>();
  for (const args of leading) {
    for (const option of await optionsNamedBy(() => exported(...args, UNKNOWN))) {
      if (option !== "none") options.add(`${name} takes ${option}`);
    }
  }
  const isLearner = /Forest|Regression/.test(name);
  const defaults = Object.entries((isLearner ? exported() : exported).options ?? {});
  return [
    ...options,
    ...defaults.map(([option, value]) => `${name} sets ${option} to ${JSON.stringify(value)}`),
  ];
}

async function flagFacts(program: string): Promise<string[]> {
  const help = await deno(["run", "-A", program, "--help"]);
  return [...help.matchAll(/^ +(?:(-\w), )?(--[\w-]+)( [A-Z]\S*)?/gm)].flatMap((
    [, short, flag, value],
  ) => [
    `${flag} is a flag ${value ? "with" : "without"} a value`,
    ...short ? [`${short} is ${flag}`] : [],
  ]);
}

/** The entry points, exports, members, options, defaults and flags of this checkout. */
export async function surface(): Promise<string[]> {
  const { exports } = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
  const entries = Object.entries<string>(exports);
  const load = (path: string) => import(pathToFileURL(join(ROOT, path)).href);
  const library = await load(exports["."]);
  const facts = [
    `the command is ${exports["./cli"]}`,
    ...await declaredFacts(entries),
    ...await flagFacts(exports["./cli"]),
  ];
  for (const [entry, path] of entries) {
    for (const [name, exported] of Object.entries(await load(path))) {
      facts.push(`${entry} exports ${name} as a ${typeof exported}`);
      if (name !== "interruptSignal") facts.push(...await optionFacts(name, exported, library));
    }
  }
  return [...new Set(facts)].sort();
}
