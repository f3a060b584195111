import type { Layout } from "../../mappings/roster.js";
import { type Queryable, selectAll, selectOne, type Transaction } from "../db/database.js";
import { InputError } from "../errors.js";
import type { SourcePolicy } from "../verify/claim.js";
import { SYSTEM_SOURCE } from "../verify/directory.js";
import { MANUAL_SOURCE, requireName } from "./names.js";

export interface Source {
  id: number;
  name: string;
  /** These three are null until a run of the source is published. */
  layout: Layout | null;
  policy: SourcePolicy | null;
  lastRunId: number | null;
}

const BUILT_IN = [MANUAL_SOURCE, SYSTEM_SOURCE];
const COLUMNS = 'id, name, layout, policy, last_run_id as "lastRunId"';

export async function createBuiltInSources(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query("insert into sources (tenant_id, name) select $1, unnest($2::text[])", [tenantId, BUILT_IN]);
}

export function listSources(db: Queryable, tenantId: number): Promise<Source[]> {
  return selectAll<Source>(db, `select ${COLUMNS} from sources where tenant_id = $1 order by id`, [tenantId]);
}

export function getSource(db: Queryable, tenantId: number, name: string): Promise<Source> {
  return selectOne<Source>(db, `select ${COLUMNS} from sources where tenant_id = $1 and name = $2`, [
    tenantId,
    name,
  ]);
}

export async function ensureFeedSource(db: Queryable, tenantId: number, name: string): Promise<Source> {
  if (BUILT_IN.includes(requireName("source", name))) {
    throw new InputError(`The source "${name}" is Orgline's own. Choose another name with --source.`);
  }
  // Looking first avoids waiting on the row, which a publishing run may have locked.
  await db.query(
    `insert into sources (tenant_id, name)
     select $1, $2
     where not exists (select from sources where tenant_id = $1 and name = $2)
     on conflict do nothing`,
    [tenantId, name],
  );
  return getSource(db, tenantId, name);
}

export async function noteSourceRun(
  tx: Transaction,
  sourceId: number,
  run: { id: number; layout: Layout; policy: SourcePolicy },
): Promise<void> {
  await tx.query(
    `update sources
     set last_run_id = $2, layout = $3, policy = $4
     where id = $1`,
    [sourceId, run.id, run.layout, run.policy],
  );
}
