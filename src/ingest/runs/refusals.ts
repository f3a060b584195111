import type { Queryable } from "../../platform/db/database.js";

// Many vendors lock an account after a few bad sign-ins. So once credentials are refused, schedules and
// webhooks leave the server alone for an hour, or until the source is configured or synced by hand.

/** A condition on `sources`. */
export const IS_RESTING = "coalesce(sources.refused_at > now() - interval '1 hour', false)";

export async function noteRefusal(db: Queryable, sourceId: number): Promise<void> {
  await db.query("update sources set refused_at = now() where id = $1", [sourceId]);
}

export async function forgetRefusal(db: Queryable, sourceId: number): Promise<void> {
  await db.query("update sources set refused_at = null where id = $1 and refused_at is not null", [sourceId]);
}
