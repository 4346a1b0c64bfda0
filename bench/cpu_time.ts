import process from "node:process";

/** The least CPU time of some runs, in milliseconds. */
export function cpuTime(runs: number, work: () => unknown): number {
  return Math.min(...Array.from({ length: runs }, () => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1000;
  }));
}
