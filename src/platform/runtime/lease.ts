import { createHash } from "node:crypto";
import { InputError } from "../errors.js";
import { SupervisorConnection, SupervisorGone } from "./connection.js";
import { assertHomeIsOurs, type Home, homeAt } from "./home.js";
import type { Notify } from "./protocol.js";
import type { Settings } from "./settings.js";
import { connectToSupervisor } from "./socket.js";

/** An open connection to the supervisor. The system closes it however the command ends. */
export interface Lease {
  supervisor: SupervisorConnection;
  /** Resolves, to what to tell the user, if the lease ends before it is released. */
  lost: Promise<InputError>;
  release(): Promise<void>;
}

/** Each further attempt means that another command stopped the supervisor just as this one arrived. */
const ATTEMPTS = 20;

/** Takes a lease on the home's supervisor, starting one if need be. */
export async function takeLease(settings: Settings, notify: Notify): Promise<Lease> {
  if (process.platform === "win32") {
    throw new InputError(
      "The embedded services need Linux or macOS. Use WSL, or set DATABASE_URL and TEMPORAL_ADDRESS.",
    );
  }
  const home = homeAt(settings.home);
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    const lease = await leaseIfRunning(settings, notify);
    if (lease) return lease;
    // A worker that has lost its supervisor is on its way out, and must not start another.
    if (settings.isBackgroundWorker) break;

    const { launchSupervisor } = await import("./launch.js");
    await launchSupervisor(home.folder);
  }
  throw new SupervisorGone(home);
}

/** If the supervisor is in the middle of stopping, this waits until it has gone. */
export async function leaseIfRunning(settings: Settings, notify: Notify): Promise<Lease | undefined> {
  const home = homeAt(settings.home);
  const supervisor = await connect(home, notify);
  const held = await supervisor?.callUnlessGone("hold", { isBackgroundWorker: settings.isBackgroundWorker });
  if (!supervisor || !held) return undefined;

  let isReleased = false;
  return {
    supervisor,
    lost: new Promise((resolve) =>
      supervisor.closed.then(() => isReleased || resolve(new SupervisorGone(home))),
    ),
    async release(): Promise<void> {
      isReleased = true;
      await supervisor.callUnlessGone("release", null);
      supervisor.close();
    },
  };
}

/** Equal for two commands on one home exactly when they use the same servers. */
export function serversFingerprint({ databaseUrl, temporal }: Settings): string {
  const servers = JSON.stringify([databaseUrl, temporal?.address, temporal?.namespace]);
  return createHash("sha256").update(servers).digest("hex");
}

async function connect(home: Home, notify: Notify): Promise<SupervisorConnection | undefined> {
  assertHomeIsOurs(home);
  const socket = await connectToSupervisor(home);
  return socket && new SupervisorConnection(socket, home, notify);
}
