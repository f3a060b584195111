import type { Cell } from "../db/binary-rows.js";
import { copyRows } from "../db/copy.js";
import type { Transaction } from "../db/database.js";

/** When and by what a set of versions is written. */
export interface Stamp {
  tenantId: number;
  runId: number | null;
  capturedAt: Date;
  validFrom: Date | "-infinity";
  recordedAt: Date;
}

export interface VersionedTable {
  table: "person_versions" | "manages_versions" | "membership_versions";
  /** With `person_id`, the column that says what a row is a version of. */
  scope: "tenant_id" | "sa_id";
  /** Its own columns, beside those that every version has. */
  columns: readonly string[];
}

export interface VersionKey {
  scopeId: number;
  personId: string;
}

export interface Version {
  personId: string;
  sourceId: number | null;
  /** When it differs from the stamp's. */
  validFrom?: Date;
  values: Cell[];
}

const COMMON_COLUMNS = ["tenant_id", "person_id", "source_id", "run_id", "captured_at", "valid_from"];

/**
 * Ends the open versions of these keys at the stamp's valid time. The old row is only marked as
 * superseded, so what was believed before can still be read; a copy carries the end.
 */
export async function closeVersions(
  tx: Transaction,
  { table, scope, columns }: VersionedTable,
  keys: readonly VersionKey[],
  stamp: Stamp,
): Promise<void> {
  if (keys.length === 0) return;
  const kept = [...COMMON_COLUMNS, ...columns].join(", ");
  await tx.query(
    `with superseded as (
       update ${table}
       set recorded_to = $3
       from unnest($1::integer[], $2::uuid[]) as closing (scope_id, id)
       where ${scope} = closing.scope_id and person_id = closing.id
         and recorded_to is null and valid_to is null
       returning ${kept}
     )
     insert into ${table} (${kept}, valid_to, recorded_from)
     select ${kept}, $4, $3
     from superseded
     where valid_from < $4`,
    [keys.map((key) => key.scopeId), keys.map((key) => key.personId), stamp.recordedAt, stamp.validFrom],
  );
}

/** Given a generator, it makes each version while PostgreSQL writes the ones before. */
export async function addVersions(
  tx: Transaction,
  { table, columns }: VersionedTable,
  versions: Iterable<Version>,
  stamp: Stamp,
): Promise<void> {
  const shared = {
    tenant_id: stamp.tenantId,
    run_id: stamp.runId,
    captured_at: stamp.capturedAt,
    recorded_from: stamp.recordedAt,
  };
  const target = { table, shared, columns: ["person_id", "source_id", "valid_from", ...columns] };
  await copyRows(tx, target, versions, ({ personId, sourceId, validFrom = stamp.validFrom, values }) => [
    personId,
    sourceId,
    validFrom,
    ...values,
  ]);
}
