/** A fenced block of TypeScript in a Markdown file or a JSDoc comment. */
export interface Example {
  /** The line of its first statement, counted from 1. */
  line: number;
  code: string;
  /** Whether its fence says `ignore`: it cannot run unattended. */
  ignored: boolean;
}

const RUNNABLE = ["ts", "typescript", "js", "javascript"];

/** The examples in Markdown, or in the JSDoc of source. */
export function findExamples(text: string, kind: "markdown" | "source"): Example[] {
  const examples: Example[] = [];
  let open: { fence: string; words: string[]; line: number; lines: string[] } | undefined;
  for (const [at, raw] of text.split(/\r?\n/).entries()) {
    const line = kind === "markdown" ? raw : raw.match(/^\s*\*(?: |$)(.*)/)?.[1];
    if (line === undefined) continue;
    const [, fence, info] = line.match(/^\s*(`{3,})([^`]*)$/) ?? [];
    if (!open) {
      if (fence) open = { fence, words: info.trim().split(/\s+/), line: at + 2, lines: [] };
    } else if (fence === open.fence && info.trim() === "") {
      if (RUNNABLE.includes(open.words[0])) {
        examples.push({
          line: open.line,
          code: open.lines.join("\n"),
          ignored: open.words.includes("ignore"),
        });
      }
      open = undefined;
    } else open.lines.push(line);
  }
  if (open) throw new Error(`The fence on line ${open.line - 1} is never closed`);
  return examples;
}
