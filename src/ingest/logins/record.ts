import { hash, randomUUID } from "node:crypto";
import type { Identity } from "../../../connectors/login/protocol.js";
import { mappingOf, type Source } from "../../directory/tenants/sources.js";
import { type Database, inTransaction } from "../../platform/db/database.js";
import { receiveRecords } from "../webhooks/inbox.js";

/**
 * Commits what a log-in says to the inbox, unless the person's last one said the same and still counts:
 * its run has not failed or only been dry, and no removal of the source has withdrawn it.
 */
export function recordLogin(database: Database, source: Source, identity: Identity): Promise<void> {
  const { id, config } = source;
  const eventId = randomUUID();
  // The mapping takes effect with a run.
  const digest = hash("sha256", JSON.stringify([identity, mappingOf(source)]), "buffer");
  return inTransaction(database, async (tx) => {
    const { rowCount } = await tx.query(
      `insert into last_logins as last (source_id, worker_id, digest, event_id)
       values ($1, $2, $3, $4)
       on conflict (source_id, worker_id) do update set digest = $3, event_id = $4
       where last.digest <> $3 or not exists (
         select
         from webhooks left join runs on runs.id = webhooks.run_id
         where webhooks.source_id = $1 and webhooks.event_id = last.event_id
           and coalesce(runs.status, 'received') in ('received', $5)
           and not exists (select from runs later where source_id = $1 and kind = 'full' and id > runs.id)
       )`,
      [id, identity.id, digest, eventId, config?.mode === "dry_run" ? "dry_run" : "published"],
    );
    if (rowCount === 0) return;
    const body = Buffer.from(JSON.stringify({ timestamp: new Date(), data: identity }));
    await receiveRecords(tx, id, { id: eventId, body });
  });
}
