import { type Database, selectAll } from "../../src/platform/db/database.js";
import { formatId } from "../../src/platform/ids.js";
import type { Random } from "../random.js";
import type { Rig } from "../rig/rig.js";
import type { Step } from "../rig/steps.js";
import type { Sighting, Trap } from "../rig/wiretap.js";
import type { Traffic } from "../traffic/traffic.js";
import type { Verdict } from "../verdict.js";
import { eventually } from "../waiting.js";

/** What a fault has to work with. */
export interface Scene {
  rig: Rig;
  database: Database;
  traffic: Traffic;
  verdict: Verdict;
  random: Random;
}

export interface Strike {
  at: Date;
  /** The run that was in hand. */
  runId?: number;
}

const FIRST_GAP_MS = 2000;
const LONGEST_GAP_MS = 15_000;

/** Waits until some process is at the step and the trap has struck it. Undefined if none ever came. */
export async function strikeAt(
  { rig, traffic }: Scene,
  step: Step,
  trap: Trap,
): Promise<(Sighting & Strike) | undefined> {
  let struck: (Sighting & Strike) | undefined;
  const remove = rig.wiretap.set(step, (sighting) => {
    // What a frozen process had sent may still be on its way.
    if (sighting.member.isFrozen || !trap(sighting)) return false;
    struck = { ...sighting, at: new Date() };
    return true;
  });
  let [provokeAt, gapMs] = [0, FIRST_GAP_MS];
  await eventually(() => {
    if (!struck && performance.now() >= provokeAt) {
      traffic.provoke(step.provokedBy);
      provokeAt = performance.now() + gapMs;
      gapMs = Math.min(2 * gapMs, LONGEST_GAP_MS);
    }
    return struck !== undefined;
  }, 50);
  remove();
  return struck;
}

export async function hasEnded(database: Database, runId: number | undefined): Promise<boolean> {
  const waiting = await selectAll(database, "select from runs where id = $1 and status = 'received'", [
    runId,
  ]);
  return waiting.length === 0;
}

/** For a run whose worker will not go on with it, so that only another can. */
export async function awaitTakeOver(
  { database, verdict }: Scene,
  { runId, member }: Sighting,
): Promise<void> {
  if (await eventually(() => hasEnded(database, runId))) return;
  verdict.breach("ends", `Nobody took ${formatId("run", runId ?? 0)} over from ${member.workerName}.`);
}
