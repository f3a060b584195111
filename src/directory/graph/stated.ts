// The records that were stated by hand, in `graph_versions`.

import { MANUAL_SOURCE } from "../../engine/verify/directory.js";
import type { RecordType } from "../../platform/config/graph.js";
import { shapeOf } from "../../platform/config/graph.js";
import type { Transaction } from "../../platform/db/database.js";
import { selectAll } from "../../platform/db/database.js";
import { inForce, timestampOf } from "../../platform/db/instants.js";
import { FOREVER, type Period } from "../../platform/time/instant.js";
import type { AsOf } from "../people/as-of.js";
import { isSeen, timesOf } from "../people/as-of.js";
import type { LockedTenant } from "../tenants/lock.js";
import type { GraphRecord, RecordFilter, RecordKey } from "./record.js";
import { filterOfKey } from "./record.js";
import type { Edit, SpanChange, Statement } from "./spans.js";
import { editSpans } from "./spans.js";

export interface StatedRecord extends GraphRecord, Statement {}

export interface RecordVersion extends StatedRecord {
  id: number;
  runId: number;
  /** The approval that gave it, if one did. */
  approvalId: number | null;
  /** The review that revoked it, if one did. */
  campaignId: number | null;
  hasLapsed: boolean;
  recordedFrom: Date;
  recordedTo: Date | null;
}

/** A merged person's rows keep the UUID that they were given. */
function endOf(
  column: "subject" | "object",
  type: RecordType,
  wanted: string,
): { value: string; isWanted: string } {
  const isPerson = shapeOf(type)[column] === "person";
  const aliases = `array(select unnest(aliases_of(id::uuid))::text from unnest(${wanted}) as id)`;
  return {
    value: isPerson ? `person_of(${column}::uuid)::text` : column,
    isWanted: `(${wanted}::text[] is null or ${column} = any (${isPerson ? aliases : wanted}))`,
  };
}

function selectVersions(
  view: AsOf,
  type: RecordType,
  filter: RecordFilter,
  condition: string,
): Promise<RecordVersion[]> {
  const [subject, object] = [endOf("subject", type, "$5"), endOf("object", type, "$6")];
  return selectAll<RecordVersion>(
    view.tx,
    `with given as (select $1::timestamptz, $2::timestamptz, $5::text[], $6::text[])
     select id, type, ${subject.value} as subject, ${object.value} as object, attributes, is_ended as "isEnded",
            '${MANUAL_SOURCE}' as source, true as "isStated", run_id as "runId", approval_id as "approvalId",
            campaign_id as "campaignId", captured_at as "capturedAt",
            instant_of(valid_from) as "from", instant_of(valid_to) as "to",
            recorded_from as "recordedFrom", recorded_to as "recordedTo", ${hasLapsed(type)} as "hasLapsed"
     from graph_versions as version
     where tenant_id = $3 and type = $4 and ${subject.isWanted} and ${object.isWanted} and ${condition}
     order by valid_from, id`,
    [...timesOf(view), view.tenantId, type, filter.subjects, filter.objects],
  );
}

/** What a person was given ends with their employment, and does not come back with a rehire. */
function hasLapsed(type: RecordType): string {
  const people = (["subject", "object"] as const).filter((end) => shapeOf(type)[end] === "person");
  const haveLeft = people.map((end) => `has_left_since($3, ${end}::uuid, least(captured_at, $1), $1, $2)`);
  // A review's revocation outlasts a rehire, as an exclusion from a team does.
  return `(campaign_id is null and (${haveLeft.join(" or ") || "false"}))`;
}

/** Those that hold at the as-of time. */
export async function readStated(
  view: AsOf,
  type: RecordType,
  filter: RecordFilter = {},
): Promise<StatedRecord[]> {
  return (await selectVersions(view, type, filter, isSeen("version"))).filter(({ hasLapsed }) => !hasLapsed);
}

/** Over all of valid time, as believed at the as-of time, or else as ever recorded. */
export function listVersions(
  view: AsOf,
  type: RecordType,
  filter: RecordFilter,
  { ever = false } = {},
): Promise<RecordVersion[]> {
  return selectVersions(view, type, filter, ever ? "true" : inForce("version"));
}

interface Writer {
  tx: Transaction;
  tenant: LockedTenant;
  runId: number;
  view: AsOf;
}

/**
 * Edits what is stated by hand. What approvals have given stays as it is, unless the edit ends the record.
 * What a review has revoked always stays. Tells whether anything changed.
 */
export async function editRecord(
  writer: Writer,
  key: RecordKey,
  period: Period,
  edit: Edit,
): Promise<boolean> {
  const spans = await listVersions(writer.view, key.type, filterOfKey(key));
  const byHand = spans.filter(({ approvalId, campaignId }) => approvalId === null && campaignId === null);
  const granted = spans.filter(({ approvalId, hasLapsed }) => approvalId !== null && !hasLapsed);
  const ofGrants = editSpans(granted, period, (old) => (edit(old)?.isEnded === false ? old : undefined));
  const { superseded, added } = editSpans(byHand, period, edit);
  return write(writer, key, {
    superseded: [...superseded, ...ofGrants.superseded],
    added: [...added, ...ofGrants.added],
  });
}

/** Edits what one approval gives, and nothing else. */
export async function editGrant(
  writer: Writer,
  key: RecordKey,
  approvalId: number,
  period: Period,
  edit: Edit,
): Promise<void> {
  const spans = await listVersions(writer.view, key.type, filterOfKey(key));
  const own = spans.filter((span) => span.approvalId === approvalId);
  await write(writer, key, editSpans(own, period, edit), { approvalId });
}

/** Ends a record however it was given, and hides for good what a feed says of it. Only a later grant beats that. */
export async function revokeRecord(writer: Writer, key: RecordKey, campaignId: number): Promise<void> {
  const period = { from: writer.tenant.now, to: FOREVER };
  await editRecord(writer, key, period, () => undefined);
  const added = [{ ...period, attributes: {}, isEnded: true }];
  await write(writer, key, { superseded: [], added }, { campaignId });
}

/** The one write path of the graph. */
async function write(
  { tx, tenant, runId }: Writer,
  { type, subject, object }: RecordKey,
  { superseded, added }: SpanChange<RecordVersion>,
  { approvalId, campaignId }: { approvalId?: number; campaignId?: number } = {},
): Promise<boolean> {
  await tx.query("update graph_versions set recorded_to = $2 where id = any ($1)", [
    superseded.map(({ id }) => id),
    tenant.recordedAt,
  ]);
  for (const { from, to, attributes, isEnded, like, edited } of added) {
    await tx.query(
      `insert into graph_versions (
         tenant_id, type, subject, object, attributes, is_ended,
         source_id, run_id, captured_at, valid_from, valid_to, recorded_from, approval_id, campaign_id
       )
       select $1, $2, coalesce(old.subject, $3), coalesce(old.object, $4), $5, $6, sources.id, $7, $8, $9, nullif($10::timestamptz, 'infinity'), $11,
              coalesce(old.approval_id, $13), $14
       from sources
       left join graph_versions as old on old.id = $12
       where sources.tenant_id = $1 and name = '${MANUAL_SOURCE}'`,
      [
        ...[tenant.id, type, subject, object, attributes, isEnded],
        ...[like?.runId ?? runId, like?.capturedAt ?? tenant.recordedAt],
        ...[timestampOf(from), timestampOf(to), tenant.recordedAt, (like ?? edited)?.id],
        ...[approvalId, campaignId],
      ],
    );
  }
  return superseded.length + added.length > 0;
}
