import manifest from "../../deno.json" with { type: "json" };
import { QuantifyError } from "../core/errors.ts";
import { auditJob, planJob } from "./audit/jobs.ts";
import { backtestWarnings } from "./backtest_warnings.ts";
import { compare } from "./compare.ts";
import { Context, type Terminal } from "./context.ts";
import { demonstrate } from "./demonstration.ts";
import { estimateFile } from "./estimate.ts";
import {
  expectFiles,
  type Flags,
  isPlanning,
  parseCommand,
  READING_FLAGS,
  refuse,
  UsageError,
} from "./flags.ts";
import { helpText, methodsText } from "./help.ts";
import { checkOutputs, deliver, type Outcome } from "./output.ts";
import { loadTrained, saveTrained, trainOn } from "./training.ts";
import { inFlags } from "./wording.ts";

/** Does what the flags and the number of files ask for. A plan, or saving a model alone, has no outcome. */
async function perform(files: string[], context: Context): Promise<Outcome | undefined> {
  const { flags } = context;
  if (!flags.audit) refuse(flags, ["ordered", "no-borrow", "population"], "needs --audit");
  if (flags.compare) {
    refuse(flags, ["plan", "margin", "audit"], "has no use with --compare");
    expectFiles(files, 1, 2, "--compare TRAIN [TEST]");
    return await compare(files, context);
  }
  refuse(flags, ["sample-size", "repeats"], "needs --compare");
  if (flags.audit) return await auditJob(files, context);
  if (isPlanning(flags)) return void await planJob(files, context);
  if (files.length === 0 && flags.model === undefined) return await demonstrate(context);

  const { model, "save-model": saveAs } = flags;
  const inputs = model === undefined ? 2 : 1;
  const usage = model === undefined ? "TRAIN TEST" : "--model FILE TEST";
  expectFiles(files, saveAs === undefined ? inputs : inputs - 1, inputs, usage);
  const test = files.at(inputs - 1);
  if (test === undefined) {
    refuse(
      flags,
      ["json", "csv", "output", "plot", "test-scores", "summary-size"],
      "needs a TEST file",
    );
    const reading = READING_FLAGS.filter((flag) => flag !== "features");
    if (model !== undefined) refuse(flags, ["by", ...reading], "needs a TEST file");
  }
  const trained =
    await (model === undefined ? trainOn(files[0], context, test) : loadTrained(model, context));
  if (saveAs !== undefined) await saveTrained(trained, saveAs, context);
  const warnings = await backtestWarnings(trained, context);
  if (test !== undefined) return await estimateFile(trained, test, warnings, context);
  context.warn([...trained.model.warnings, ...warnings]);
}

/** Runs a command and gives its exit code. Only a fault of our own is thrown. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  let context = new Context({}, terminal);
  try {
    const { flags, files, warnings } = parseCommand(args);
    context = new Context(flags, terminal);
    if (flags.help) terminal.out(`${helpText()}\n`);
    else if (flags.version) terminal.out(`quantify ${manifest.version}\n`);
    else if (flags.methods && files.length === 0) {
      const others = Object.keys(flags).filter((flag) => !/^(methods|directory|quiet)$/.test(flag));
      refuse(flags, others as (keyof Flags)[], "has no use with --methods");
      terminal.out(`${methodsText()}\n`);
    } else {
      context.warn(warnings);
      refuse(flags, ["methods"], "lists the methods and takes no files; --method chooses one");
      await checkOutputs(context, files);
      const outcome = await perform(files, context);
      context.reportIdleFormats();
      if (outcome) await deliver(outcome, context);
    }
    return 0;
  } catch (error) {
    const isRefusal = error instanceof Deno.errors.NotCapable;
    if (!(error instanceof QuantifyError || isRefusal)) throw error;
    context.say(`error: ${inFlags(error.message)}`);
    if (!(error instanceof UsageError)) return 1;
    context.say("See quantify --help");
    return 2;
  } finally {
    context.clearProgress();
  }
}
