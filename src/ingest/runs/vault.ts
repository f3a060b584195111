import type { Vault } from "../../../connectors/fetch.js";
import { type Database, inTransaction, selectAll, selectOne } from "../../platform/db/database.js";
import { type Sealed, seal, unseal } from "../../platform/runtime/secrets.js";

export function vaultOf(database: Database, sourceId: number): Vault {
  return {
    async read() {
      const sql = "select sealed from vaults where source_id = $1 and sealed is not null";
      const [kept] = await selectAll<{ sealed: Sealed }>(database, sql, [sourceId]);
      return kept && JSON.parse(unseal(kept.sealed));
    },
    update: (change) =>
      inTransaction(database, async (tx) => {
        await tx.query("insert into vaults (source_id) values ($1) on conflict do nothing", [sourceId]);
        const { sealed } = await selectOne<{ sealed: Sealed | null }>(
          tx,
          "select sealed from vaults where source_id = $1 for update",
          [sourceId],
        );
        const kept = sealed ? unseal(sealed) : undefined;
        const value = await change(kept && JSON.parse(kept));
        const next = JSON.stringify(value);
        if (next !== kept) {
          await tx.query("update vaults set sealed = $2 where source_id = $1", [
            sourceId,
            next && seal(next),
          ]);
        }
        return value;
      }),
  };
}
