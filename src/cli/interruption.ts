import { once } from "node:events";
import { setInterval } from "node:timers/promises";
import type { Database } from "../platform/db/database.js";
import { listApplied, refuseNewer } from "../platform/db/migrate.js";

const LOOK_FOR_UPGRADE_MS = 2000;

/**
 * Resolves when the process is asked to stop, or the one that forked it has gone. Rejects once a newer
 * release has migrated the database, which this code must then leave alone.
 */
export async function interruption(database: Database): Promise<void> {
  if (process.send && !process.connected) return;
  const listening = new AbortController();
  const { signal } = listening;
  const asked = ["SIGINT", "SIGTERM", "disconnect"].map((event) => once(process, event, { signal }));
  // A second signal then ends the process at once.
  await Promise.race([...asked, watchForUpgrade(database, signal)]).finally(() => listening.abort());
}

async function watchForUpgrade(database: Database, signal: AbortSignal): Promise<void> {
  for await (const _ of setInterval(LOOK_FOR_UPGRADE_MS, undefined, { signal, ref: false })) {
    await refuseNewer(await listApplied(database).catch(() => []), "The database");
  }
}
