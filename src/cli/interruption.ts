import { once } from "node:events";

/** Resolves when the process is asked to stop, or the server that forked it has gone. */
export async function interruption(): Promise<void> {
  if (process.send && !process.connected) return;
  const listening = new AbortController();
  const events = ["SIGINT", "SIGTERM", "disconnect"];
  await Promise.race(events.map((event) => once(process, event, listening)));
  // A second signal then ends the process at once.
  listening.abort();
}
