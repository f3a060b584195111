import { hash } from "node:crypto";
import { type LoginMemory, PENDING_SECONDS } from "../../../connectors/login/protocol.js";
import type { Database } from "../../platform/db/database.js";

/** Anyone may start a log-in, so past this many of one source the oldest are forgotten. */
export const MOST_PENDING = 10_000;

export function memoryOf(database: Database, sourceId: number): LoginMemory {
  const digestOf = (id: string): Buffer => hash("sha256", id, "buffer");
  return {
    async expect(id) {
      await database.query(
        `insert into pending_logins (source_id, id, expires_at)
         values ($1, $2, now() + make_interval(secs => $3))`,
        [sourceId, digestOf(id), PENDING_SECONDS],
      );
      await database.query(
        `delete from pending_logins
         where source_id = $1 and expires_at <= greatest(
           now(),
           (select expires_at from pending_logins where source_id = $1 order by expires_at desc offset $2 limit 1)
         )`,
        [sourceId, MOST_PENDING],
      );
    },

    async redeem(id) {
      const { rowCount } = await database.query(
        "delete from pending_logins where source_id = $1 and id = $2 and expires_at > now()",
        [sourceId, digestOf(id)],
      );
      return rowCount === 1;
    },

    async useOnce(id, until) {
      // The margin is for a server whose clock is behind the database's.
      await database.query(
        "delete from used_assertions where source_id = $1 and expires_at < now() - interval '1 hour'",
        [sourceId],
      );
      const { rowCount } = await database.query(
        `insert into used_assertions (source_id, id, expires_at)
         values ($1, $2, $3)
         on conflict do nothing`,
        [sourceId, digestOf(id), until],
      );
      return rowCount === 1;
    },
  };
}
