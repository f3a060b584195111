import { ScimError } from "../../../connectors/scim/error.js";
import { type Database, inTransaction, type Transaction } from "../../platform/db/database.js";

/** A refusal, such as a 404, is an everyday answer, and must not cost the connection as a failure does. */
export async function inRefusableTransaction<T>(
  database: Database,
  work: (tx: Transaction) => Promise<T>,
): Promise<T> {
  const outcome = await inTransaction(database, async (tx) => {
    try {
      return await work(tx);
    } catch (error) {
      if (!(error instanceof ScimError)) throw error;
      await tx.query("rollback and chain");
      return error;
    }
  });
  if (outcome instanceof ScimError) throw outcome;
  return outcome;
}
