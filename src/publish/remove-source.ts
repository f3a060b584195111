import { payloadOf } from "../../connectors/payload-of.js";
import { cutOffSource } from "../runs/cut-off.js";
import { storePayload } from "../runs/payloads.js";
import { createRun, type DecisionRun, getRun, type SyncRun } from "../runs/runs.js";
import { requireFeed, setRemoved } from "../tenants/modes.js";
import type { Source } from "../tenants/sources.js";
import { pinUnder } from "./edit-mapping.js";
import { type Outcome, standingOutcome } from "./outcome.js";
import type { Session } from "./plan.js";
import { applyConfig, noteOn } from "./switch-source.js";
import { settleSync } from "./sync.js";

/** Its claims, runs and payloads stay, since the published history rests on them. */
export async function removeSource(
  session: Session,
  run: DecisionRun,
  { remove: name, withdrawPeople = false }: { remove: string; withdrawPeople?: boolean },
): Promise<Outcome> {
  const { tx, tenant } = session;
  const source = await requireFeed(tx, tenant.id, name, { evenIfRemoved: withdrawPeople });
  await cutOffSource(tx, source, run);
  // With no address, secret or schedule it can be neither fetched nor sent to.
  const config = { kind: "csv", mode: "paused" } as const;
  await applyConfig(session, { ...source, config, pin: await pinUnder(source, config) }, undefined);
  await setRemoved(tx, source.id, true);

  const removed = noteOn(run, name, "removed");
  if (source.lastRunId === null) return { ...(await standingOutcome(session)), notes: [removed] };
  if (!withdrawPeople) {
    return {
      ...(await standingOutcome(session)),
      notes: [removed, "Its people stay as it last stated them."],
    };
  }
  const outcome = await listNobody(session, run, source);
  return { ...outcome, notes: [removed, ...outcome.notes] };
}

/** A complete sync like any other, which the churn guard can hold and an operator approve. */
async function listNobody(session: Session, run: DecisionRun, source: Source): Promise<Outcome> {
  const { tx, tenant } = session;
  const { tenantId, actor, dryRun } = run;
  // Not by the clock, which is past this transaction's present.
  const capturedAt = tenant.recordedAt;
  const empty = payloadOf("Removal of the source", Buffer.alloc(0));
  const payload = await storePayload(tx, tenantId, empty, capturedAt);
  const id = await createRun(tx, {
    tenantId,
    actor,
    dryRun,
    sourceId: source.id,
    kind: "full",
    delivery: "records",
    request: {},
    payloadId: payload.id,
    capturedAt,
  });
  const sync = (await getRun(tx, id)) as SyncRun;
  const { status, counts, findings, changes, notes } = await settleSync(session, sync, {});
  const held = status === "held" ? ["Its people stay until the churn_spike finding is approved."] : [];
  return { counts, findings, changes, notes: [...held, ...notes] };
}
