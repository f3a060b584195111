import type { Database } from "../../platform/db/database.js";
import { hashOf, newSecret } from "./secrets.js";
import { createToken } from "./tokens.js";

export const LINK_HOURS = 24;

/** Gives the secret of the sign-in link to the first server that ever asks, and nothing to any other. */
export async function makeFirstLink(database: Database): Promise<string | undefined> {
  const secret = newSecret();
  const { rowCount } = await database.query(
    "update installation set link_made_at = now(), link_hash = $1 where link_made_at is null",
    [hashOf(secret)],
  );
  return rowCount === 1 ? secret : undefined;
}

/** Gives the id of a token that nobody is shown. It lets the session be listed and revoked like any other. */
export async function redeemFirstLink(database: Database, secret: string): Promise<number | undefined> {
  const { rowCount } = await database.query(
    `update installation
     set link_hash = null
     where link_hash = $1 and link_made_at > now() - make_interval(hours => $2)`,
    [hashOf(secret), LINK_HOURS],
  );
  if (rowCount !== 1) return undefined;
  const keeper = { tenantId: null, actor: "orgline serve" };
  return (await createToken(database, keeper, { role: "installation", name: "First admin" })).id;
}
