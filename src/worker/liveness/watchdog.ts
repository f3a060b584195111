import { spawn } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../platform/runtime/package-root.js";

const MAIN = join(packageRoot(), "dist/src/worker/liveness/watchdog-main.js");

const BEAT_EVERY_MS = 1000;
const MOST_MISSED_BEATS = 30;

/**
 * Has this process killed once it is frozen or broken, so that whatever started it starts another. Only another
 * process can do that to one that stands still. Gives the function that ends the watch.
 */
export function startWatchdog(isBroken: () => boolean, everyMs = BEAT_EVERY_MS): () => void {
  const args = [MAIN, process.pid, everyMs, MOST_MISSED_BEATS].map(String);
  const watchdog = spawn(process.execPath, args, { env: {}, stdio: ["pipe", "ignore", "inherit"] });
  // Ctrl-C ends it before the worker, which is then stopping anyway.
  watchdog.on("error", () => {}).stdin.on("error", () => {});
  const timer = setInterval(() => isBroken() || watchdog.stdin.write("."), everyMs);
  return () => {
    clearInterval(timer);
    watchdog.stdin.end();
  };
}
