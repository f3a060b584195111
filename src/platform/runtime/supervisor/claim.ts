import { once } from "node:events";
import { chmodSync, rmSync, statSync } from "node:fs";
import type { Server } from "node:net";
import { join } from "node:path";
import { lock } from "proper-lockfile";
import type { Home } from "../home.js";
import { connectToSupervisor, SOCKET_NAME } from "../socket.js";

const HOME_CHECK_MS = 1000;

/**
 * Becomes the home's supervisor, or returns false if it has one. Whoever answers on the socket
 * is the supervisor: unlike a pid or a timestamp, that cannot go stale. The lock only keeps two
 * newcomers from both replacing a dead one's socket.
 */
export async function claimHome(home: Home, listener: Server): Promise<boolean> {
  const unlock = await lock(home.run, {
    lockfilePath: join(home.run, "claim.lock"),
    stale: 5000,
    retries: { retries: 300, factor: 1, minTimeout: 50 },
  });
  try {
    const rival = await connectToSupervisor(home);
    rival?.destroy();
    if (rival) return false;

    // Relative to the working folder, because the full path may be too long for a socket.
    rmSync(SOCKET_NAME, { force: true });
    await once(listener.listen(SOCKET_NAME), "listening");
    chmodSync(SOCKET_NAME, 0o600);
    return true;
  } finally {
    await unlock();
  }
}

/** Once the socket is no longer at its path, no command can reach this supervisor to stop it. */
export function onHomeLost(home: Home, react: () => void): void {
  const path = join(home.run, SOCKET_NAME);
  const { ino } = statSync(path);
  setInterval(() => {
    if (statSync(path, { throwIfNoEntry: false })?.ino !== ino) react();
  }, HOME_CHECK_MS);
}
