import type { Entry, ResourceEntry } from "../../connectors/scim/journal.js";
import { lineOf } from "../../connectors/scim/journal.js";
import type { JsonObject } from "../../connectors/scim/json.js";
import { GROUP, USER } from "../../connectors/scim/resource-types.js";
import type { Transaction } from "../db/database.js";
import { selectAll, selectTuples } from "../db/database.js";
import { openKeyring } from "../keys/keyring.js";
import { encryptBytes, openBytes, WEBHOOK_PLACE } from "../keys/raw-bytes.js";
import type { Viewpoint } from "../people/viewpoint.js";
import { listRunsOfPayloads, redactPayload } from "../runs/redaction.js";
import { rowOf } from "../scim/row.js";
import { mappingOf } from "../tenants/sources.js";
import { forgetAccounts } from "../tombstones/accounts.js";
import { ownEntryTest, redactEntry, redactUser } from "../tombstones/sift/journal.js";
import { isInBody, siftRecordsBody } from "../tombstones/sift/pages.js";
import type { Sifting } from "../tombstones/sift/sifting.js";
import type { Dossier } from "./dossier.js";

// What was received as it came: payloads, and what waits to become one.

export interface PayloadCounts {
  redacted: number;
  removed: number;
}

export async function eraseFromRaw(view: Viewpoint, dossier: Dossier): Promise<PayloadCounts> {
  const { tx, tenantId } = view;
  const counts = { untouched: 0, redacted: 0, removed: 0 };
  for (const run of await listRunsOfPayloads(tx, tenantId)) {
    counts[await redactPayload(tx, run, dossier.traces)] += 1;
  }
  for (const source of view.sources) {
    const { id, name } = source;
    const sifting = { traces: dossier.traces, source: name, mapping: mappingOf(source) };
    await eraseFromResources(tx, id, sifting, dossier.pattern);
    await eraseFromLines(tx, id, sifting, dossier.pattern);
    await eraseFromWebhooks(tx, id, sifting);
  }
  return { redacted: counts.redacted, removed: counts.removed };
}

/** The provider's own copy of its users and groups. */
async function eraseFromResources(
  tx: Transaction,
  sourceId: number,
  sifting: Sifting,
  pattern: string,
): Promise<void> {
  const { traces } = sifting;
  const isOwn = ownEntryTest(sifting);
  const resources = await selectAll<ResourceEntry>(
    tx,
    "select type, id, document as resource from scim_resources where source_id = $1 and document::text ~ $2 for update",
    [sourceId, pattern],
  );
  await forgetAccounts(
    tx,
    sourceId,
    resources.filter(isOwn).map(({ id }) => id),
  );
  for (const { type, id, resource } of resources.filter((one) => !isOwn(one))) {
    const redacted: JsonObject = type === "User" ? redactUser(resource, traces) : traces.json(resource);
    const { nameKey, document, folded } = rowOf(type === "User" ? USER : GROUP, redacted);
    await tx.query(
      `update scim_resources
       set name_key = $2, document = $3, folded = $4, version = version + 1
       where id = $1 and document <> $3`,
      [id, nameKey, document, folded],
    );
  }
}

/** Pushes that no run has taken yet, and those that are held. */
async function eraseFromLines(
  tx: Transaction,
  sourceId: number,
  sifting: Sifting,
  pattern: string,
): Promise<void> {
  const isOwn = ownEntryTest(sifting);
  for (const table of ["pushes", "held_pushes"]) {
    const sql = `select ctid, line from ${table} where source_id = $1 and line ~ $2 for update`;
    for (const [place, line] of await selectTuples<[string, string]>(tx, sql, [sourceId, pattern])) {
      const entry: Entry = JSON.parse(line);
      if (isOwn(entry)) await tx.query(`delete from ${table} where ctid = $1`, [place]);
      else
        await tx.query(`update ${table} set line = $2 where ctid = $1`, [
          place,
          lineOf(redactEntry(entry, sifting.traces)),
        ]);
    }
  }
}

/** A vendor's cue is kept only as evidence, so one that names them is emptied. */
async function eraseFromWebhooks(tx: Transaction, sourceId: number, sifting: Sifting): Promise<void> {
  const keys = await openKeyring(tx);
  const webhooks = await selectAll<{ id: number; bytes: Buffer; isCue: boolean }>(
    tx,
    `select id, body as bytes, event_id is null as "isCue"
     from webhooks
     where source_id = $1 and body is not null
     for update`,
    [sourceId],
  );
  for (const { id, isCue, bytes } of webhooks) {
    const body = openBytes(keys, bytes, WEBHOOK_PLACE);
    const emptied = isCue && isInBody(body, sifting.traces) ? Buffer.alloc(0) : undefined;
    const redacted = isCue ? emptied : siftRecordsBody(body, sifting).redacted;
    if (!redacted) continue;
    await tx.query("update webhooks set body = $2 where id = $1", [
      id,
      encryptBytes(keys, redacted, WEBHOOK_PLACE),
    ]);
  }
}
