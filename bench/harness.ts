import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { tableView } from "../src/cli/views/table.js";
import { packageRoot } from "../src/platform/runtime/package-root.js";
import type { Report } from "../src/quarantine/reports/report.js";

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);
export const PEOPLE = Number(process.env.BENCH_PEOPLE ?? 100_000);

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The whole command, from the start of its process to its exit. A wrong result ends the benchmark. */
export async function timeCommand<Result>(
  args: string[],
  isRight: (result: Result) => boolean,
  variables: Record<string, string> = {},
): Promise<number> {
  let output = "";
  const seconds = await secondsOf(async () => {
    const command = [join(packageRoot(), "bin/orgline.js"), ...args, "--json"];
    const child = spawn(process.execPath, command, {
      env: { ...process.env, ...variables },
      stdio: ["ignore", "pipe", "inherit"],
    });
    [output] = await Promise.all([text(child.stdout), once(child, "exit")]);
  });
  if (!isRight(JSON.parse(output)))
    throw new Error(`orgline ${args.join(" ")} went wrong: ${output.slice(0, 2000)}`);
  return seconds;
}

export function timeSync(
  file: string,
  tenant: string,
  isRight: (counts: Report["counts"]) => boolean,
  ...flags: string[]
): Promise<number> {
  return timeCommand<Report>(
    ["sync", file, "--tenant", tenant, ...flags],
    ({ status, counts }) => status === "published" && isRight(counts),
  );
}

export function isLoadOf(people: number): (counts: Report["counts"]) => boolean {
  return ({ published, held, added }) => published + held === people && added === published;
}

export function isNoChange({ added, changed, removed }: Report["counts"]): boolean {
  return added + changed + removed === 0;
}

export interface Timing {
  work: string;
  seconds: number[];
  /** The work that it is compared with, and how many times as long it may take. */
  goal?: { baseline: Timing; ratio: number };
}

export function medianOf({ seconds }: Timing): number {
  return seconds.toSorted((a, b) => a - b)[Math.floor(seconds.length / 2)] ?? Number.NaN;
}

export function delaysView(seconds: number[], goal: number): string {
  const sorted = seconds.toSorted((a, b) => a - b).map((one) => one.toFixed(2));
  const most = sorted[Math.ceil(0.95 * sorted.length) - 1];
  return `95% of ${sorted.length} within ${most} s (goal: ${goal} s), all within ${sorted.at(-1)} s`;
}

export function timingsView(timings: Timing[]): string[] {
  const rows = timings.map((timing) => [
    timing.work,
    timing.seconds.map((seconds) => seconds.toFixed(2)).join(" "),
    ...(timing.goal
      ? [`${(medianOf(timing) / medianOf(timing.goal.baseline)).toFixed(2)} ×`, `${timing.goal.ratio} ×`]
      : []),
  ]);
  return tableView(rows, ["Work", "Seconds in each round", "Median", "Goal"]);
}
