// What the benchmarks of learners share.
import process from "node:process";

/** The environment that holds a peer to one thread. */
export const ONE_THREAD = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", MKL_NUM_THREADS: "1" };

/** The CPU time so far. It counts V8's compiler and garbage collector too, and not other programs. */
export function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Prints rows as a Markdown table. */
export function printTable(title: string, rows: Record<string, string>[]): void {
  const names = Object.keys(rows[0]);
  const lines = [names, names.map(() => "---"), ...rows.map(Object.values)];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}
