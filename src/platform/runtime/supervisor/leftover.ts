import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../errors.js";

const POLL_MS = 50;
const STOP_TIMEOUT_MS = 30_000;

/**
 * Ends the server that a killed supervisor left behind, and removes its pid file. The pid may have
 * passed to another program since, so it is signalled only if its command line has `ownArgument`.
 */
export async function stopLeftover(pidFile: string, ownArgument: string): Promise<void> {
  const pid = readPid(pidFile);
  const isOurs = (): boolean => pid > 0 && `${commandLine(pid)} `.includes(` ${ownArgument} `);

  if (isOurs()) interrupt(pid);
  for (let waited = 0; isOurs(); waited += POLL_MS) {
    if (waited > STOP_TIMEOUT_MS) {
      throw new InputError(`A server from an earlier run (pid ${pid}) does not stop. End it, and try again.`);
    }
    await sleep(POLL_MS);
  }
  rmSync(pidFile, { force: true });
}

function readPid(pidFile: string): number {
  try {
    return Number.parseInt(readFileSync(pidFile, "utf8"), 10);
  } catch {
    return Number.NaN;
  }
}

function interrupt(pid: number): void {
  try {
    process.kill(pid, "SIGINT");
  } catch {
    // It was already shutting down, and has just gone.
  }
}

/** Empty if there is no such process. Slim containers have no ps, and macOS has no /proc. */
function commandLine(pid: number): string {
  if (!existsSync("/proc/self")) {
    return spawnSync("ps", ["-ww", "-o", "args=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
  }
  try {
    return readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ");
  } catch {
    return "";
  }
}
