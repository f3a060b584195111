import type { Cue } from "../../../connectors/webhook.js";
import { MODE } from "../../directory/tenants/modes.js";
import type { Queryable } from "../../platform/db/database.js";
import { openKeyring } from "../../platform/keys/keyring.js";
import { encryptBytes, WEBHOOK_PLACE } from "../../platform/keys/raw-bytes.js";
import { IS_RESTING } from "../runs/refusals.js";

/** Records in Orgline's own shape, as a webhook or a log-in gives them. */
export interface SentRecords {
  /** The sender's own. A repeat of one is dropped. */
  id: string;
  /** JSON that `parseRecords` accepts. */
  body: Buffer;
}

/** Tells whether they are new. */
export async function receiveRecords(
  db: Queryable,
  sourceId: number,
  { id, body }: SentRecords,
): Promise<boolean> {
  const { rowCount } = await db.query(
    `insert into webhooks (source_id, event_id, body)
     values ($1, $2, $3)
     on conflict do nothing`,
    [sourceId, id, encryptBytes(await openKeyring(db), body, WEBHOOK_PLACE)],
  );
  return rowCount === 1;
}

/**
 * Only whom to fetch is stored: a vendor's event can hold a whole worker, with their pay. A repeated cue is kept
 * like any other, since fetching someone twice does no harm.
 */
export async function receiveCue(db: Queryable, sourceId: number, { wanted }: Cue): Promise<void> {
  if (wanted.length === 0) return;
  const ids = wanted === "everyone" ? null : wanted;
  await db.query("insert into webhooks (source_id, wanted) values ($1, $2)", [sourceId, ids]);
}

/** A condition on `sources`. */
export const HAS_DUE_WEBHOOKS = `
  exists (select from webhooks where source_id = sources.id and run_id is null and due_at <= now())
  and ${MODE} <> 'paused'
  and not ${IS_RESTING}`;
