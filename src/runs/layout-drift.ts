import type { Layout } from "../../mappings/roster.js";
import { loadClaimsInForce } from "../claims/store.js";
import type { Transaction } from "../db/database.js";
import { InputError } from "../errors.js";
import type { Source } from "../tenants/sources.js";
import type { SyncRun } from "./runs.js";

/** Refuses a file whose columns have changed in a way that would do harm without anyone noticing. */
export async function requireCompatibleLayout(
  tx: Transaction,
  source: Source,
  run: SyncRun,
  layout: Layout,
  file: string,
): Promise<void> {
  const previous = source.layout;
  if (!previous) return;

  if (run.kind === "incremental") {
    if (!layout.columns.manager || layout.referenceField === previous.referenceField) return;
    throw new InputError(
      `${file}: "${layout.columns.manager}" names managers by ${layout.managerBy}, but the source ` +
        `"${source.name}" names them by ${previous.managerBy}.\nWrite them the same way, or run a full sync.`,
    );
  }

  const isLost = (field: "manager" | "status" | "terminationDate"): boolean =>
    field in previous.columns && !(field in layout.columns) && run.request.columns?.[field] !== null;
  const lostError = (field: string, harm: string): InputError =>
    new InputError(
      `${file}: the last sync read ${field} from "${previous.columns[field]}", but no such column was found ` +
        `in this file, so ${harm}.\nName its column as columns.${field} in the mapping, or set that to null.`,
    );

  if (isLost("manager")) throw lostError("manager", "nobody would have a manager");

  const lost = (["status", "terminationDate"] as const).find(isLost);
  if (!lost || layout.columns.status || layout.columns.terminationDate) return;
  const listed = (await loadClaimsInForce(tx, source)).flatMap((claim) =>
    claim.absent ? [] : claim.records,
  );
  if (listed.some((record) => record.status === "terminated" || record.terminationDate)) {
    throw lostError(lost, "leavers would get their access back");
  }
}
