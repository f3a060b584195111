import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../errors.js";
import type { Child } from "./child.js";

export const LOOPBACK = "127.0.0.1";

const ATTEMPTS = 3;
const RETRY_PAUSE_MS = 300;

export interface ServerLaunch {
  name: string;
  start(port: number): Child;
  /** What the server logs once it serves. An open port proves less: it may be someone else's. */
  readyLine: RegExp;
  remedy: string;
}

/** Another program can take a free port before the server binds it, so an early exit is tried again. */
export async function startOnFreePort(
  launch: ServerLaunch,
  preferredPort = 0,
): Promise<{ child: Child; port: number }> {
  for (let attempt = 1; ; attempt++) {
    const port = await probePort(preferredPort).catch(() => probePort(0));
    const child = launch.start(port);
    if (await child.logs(launch.readyLine)) return { child, port };

    const isHung = child.isRunning;
    await child.stop();
    if (isHung || attempt === ATTEMPTS) {
      throw new InputError(`${child.log.explain(`${launch.name} did not start.`)}\n${launch.remedy}`);
    }
    await sleep(RETRY_PAUSE_MS);
  }
}

/** Rejects if the port is taken. For 0, the system chooses one. */
async function probePort(wanted: number): Promise<number> {
  const probe = createServer().listen(wanted, LOOPBACK);
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
