import { isDeepStrictEqual } from "node:util";
import { readFed, withStated } from "../../directory/graph/read.js";
import type { GraphRecord, RecordKey } from "../../directory/graph/record.js";
import { filterOfKey } from "../../directory/graph/record.js";
import { readStated } from "../../directory/graph/stated.js";
import type { AsOf } from "../../directory/people/as-of.js";
import type { Card } from "../../directory/people/cards.js";
import { readCards } from "../../directory/people/cards.js";
import type { Attributes } from "../../platform/config/graph.js";
import { selectAll, selectOne } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import type { Batch, Publication } from "./append.js";
import { appendEvents, eventOf, idsOf } from "./append.js";

export interface GraphChange extends RecordKey {
  before: Attributes | null;
  after: Attributes | null;
}

/** Tells of what differs from the graph as the last events left it, whether it was just stated or has come due. */
export async function announceGraph(publication: Publication & { view: AsOf }): Promise<GraphChange[]> {
  const { tx, tenant, view } = publication;
  const told = await selectOne<Pick<AsOf, "valid" | "recorded">>(
    tx,
    "select instant_of(graph_told_valid) as valid, instant_of(graph_told_recorded) as recorded from tenants where id = $1",
    [tenant.id],
  );
  const valid = Math.max(view.valid, told.valid);
  const changes: GraphChange[] = [];
  for (const key of await listTouched(view, told)) {
    // What the feeds have changed meanwhile has events of its own.
    const fed = await readFed(view, key.type, filterOfKey(key));
    const before = await attributesAt({ ...view, ...told }, key, fed);
    const after = await attributesAt({ ...view, valid }, key, fed);
    if (!isDeepStrictEqual(before, after)) changes.push({ ...key, before, after });
  }

  await appendEvents(publication, await eventsOf(view, changes));
  await tx.query("update tenants set graph_told_valid = $2, graph_told_recorded = $3 where id = $1", [
    tenant.id,
    timestampOf(valid),
    tenant.recordedAt,
  ]);
  return changes;
}

function listTouched(view: AsOf, told: Pick<AsOf, "valid" | "recorded">): Promise<RecordKey[]> {
  return selectAll<RecordKey>(
    view.tx,
    `select type, subject, object
     from graph_versions
     where tenant_id = $1 and (
       greatest(recorded_from, recorded_to) > $3
       or (recorded_to is null and (valid_from > $2 and valid_from <= $4 or valid_to > $2 and valid_to <= $4))
     )
     group by type, subject, object
     order by min(id)`,
    [view.tenantId, timestampOf(told.valid), timestampOf(told.recorded), timestampOf(view.valid)],
  );
}

async function attributesAt(view: AsOf, key: RecordKey, fed: GraphRecord[]): Promise<Attributes | null> {
  return withStated(fed, await readStated(view, key.type, filterOfKey(key)))[0]?.attributes ?? null;
}

async function eventsOf(view: AsOf, changes: GraphChange[]): Promise<Batch[]> {
  const holders = changes.filter(({ type }) => type === "role_assignment").map(({ subject }) => subject);
  const cards = await readCards(view, holders);
  return changes.map((change) => {
    if (change.type !== "role_assignment") return eventOf("graph.changed", change);
    const { subject, object: role, after } = change;
    const roles = after ? { added: [role], removed: [] } : { added: [], removed: [role] };
    return eventOf("role.changed", { ...idsOf(cards.get(subject) as Card), ...roles });
  });
}
