import { setTimeout as sleep } from "node:timers/promises";

/** A bound on a run that fails, and no measure of speed. */
const LONGEST_WAIT_MS = 180_000;

/** Tells whether the condition came to hold. One that throws, as while a server is down, does not hold yet. */
export async function eventually(holds: () => Promise<boolean> | boolean, everyMs = 250): Promise<boolean> {
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while (performance.now() < deadline) {
    try {
      if (await holds()) return true;
    } catch {
      // It is asked again.
    }
    await sleep(everyMs);
  }
  return false;
}
