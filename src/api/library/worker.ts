import { fork } from "node:child_process";
import { once } from "node:events";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../platform/errors.js";
import { packageRoot } from "../../platform/runtime/package-root.js";

export interface WorkerOptions {
  /** The modules of your own connectors. The default is those in `ORGLINE_CONNECTORS`. */
  connectors?: (string | URL)[];
  /** Settings, over those of this process. */
  env?: Record<string, string>;
}

export interface RunningWorker {
  /** Resolves after `stop`, and rejects if the worker ends in any other way. */
  stopped: Promise<void>;
  /** Lets the steps in hand finish. */
  stop(): Promise<void>;
}

/**
 * Starts `orgline worker`, and resolves when it takes work. It is a process of its own, so a large run holds up
 * none of the caller's work, and it ends with the caller. Its log goes to standard error.
 */
export async function startWorker({ connectors, env }: WorkerOptions = {}): Promise<RunningWorker> {
  const modules = connectors?.map((one) => (one instanceof URL ? fileURLToPath(one) : resolve(one)));
  if (modules?.includes(process.argv[1] ?? ""))
    throw new InputError("Each worker imports the connector, so put it in a module that starts no worker.");

  const child = fork(join(packageRoot(), "bin/orgline.js"), ["worker"], {
    env: { ...process.env, ...env, ...(modules && { ORGLINE_CONNECTORS: modules.join(delimiter) }) },
    execArgv: [],
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const stopped = once(child, "exit").then(([status, signal]) => {
    if (status !== 0)
      throw new Error(`The worker ended with ${status ?? signal}. Its standard error says why.`);
  });
  await Promise.race([once(child, "message"), stopped]);
  return {
    stopped,
    stop() {
      child.kill("SIGTERM");
      return stopped;
    },
  };
}
