import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { createHome } from "./home.js";
import { Log } from "./log.js";
import { packageRoot } from "./package-root.js";

/** Starts a supervisor for the home, and returns once it, or a rival that got there first, is listening. */
export async function launchSupervisor(folder: string): Promise<void> {
  const home = createHome(folder);
  const log = new Log(home, "supervisor");
  const output = log.open();
  const program = join(packageRoot(), "dist/src/platform/runtime/supervisor/main.js");

  // Detached, so that Ctrl-C on this command does not reach servers that other commands are using.
  const supervisor = spawn(process.execPath, [program, home.folder], {
    cwd: home.run,
    detached: true,
    stdio: ["ignore", output, output, "ipc"],
  });
  closeSync(output);

  const isListening = await Promise.race([
    once(supervisor, "message").then(() => true),
    once(supervisor, "exit").then(([status]) => status === 0),
  ]);
  if (supervisor.connected) supervisor.disconnect();
  supervisor.unref();
  if (!isListening)
    throw new InputError(log.explain("The supervisor of the embedded services did not start."));
}
