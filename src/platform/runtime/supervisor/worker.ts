import { InputError } from "../../errors.js";
import type { Home } from "../home.js";
import { Log } from "../log.js";
import type { WorkerLaunch } from "../protocol.js";
import { Child } from "./child.js";

/** Starts the worker of `orgline up`, and returns once it is polling. */
export async function startBackgroundWorker(home: Home, launch: WorkerLaunch): Promise<Child> {
  const child = new Child({ ...launch, log: new Log(home, "worker"), stopSignal: "SIGTERM" });
  if (await child.logs(/^The worker is ready/m)) return child;
  await child.stop();
  throw new InputError(child.log.explain("The worker did not start."));
}
