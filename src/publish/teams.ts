import { isResource, readJournal } from "../../connectors/scim/journal.js";
import { getPayload } from "../runs/payloads.js";
import { hasNewerPull, isPushed, isScim, type RunStatus, type SyncRun } from "../runs/runs.js";
import { publishGroups } from "../teams/publish-groups.js";
import { changesOfPull } from "../teams/pulled-groups.js";
import type { Session } from "./plan.js";

export async function publishTeams(session: Session, run: SyncRun, status: RunStatus): Promise<void> {
  if (!(await bringsTeams(session, run, status))) return;
  const { tx, tenant } = session;
  const journal = await readJournal(await getPayload(tx, run.payloadId));
  const entries = isPushed(run) ? journal.filter(isResource) : await changesOfPull(tx, run.sourceId, journal);
  await publishGroups({ tx, sourceId: run.sourceId, at: tenant.recordedAt }, entries);
}

/**
 * Pushed changes to groups build on each other, so each is made once and in turn, even if its run is
 * held. A pull gives groups whole, so they wait for its publication and never replace a newer pull's.
 */
async function bringsTeams({ tx }: Session, run: SyncRun, status: RunStatus): Promise<boolean> {
  if (!isScim(run) || run.replayOf !== null) return false;
  if (isPushed(run)) return run.status === "received";
  return status === "published" && !(await hasNewerPull(tx, run));
}
