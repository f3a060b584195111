import { type Database, inTransaction, selectAll, type Transaction } from "../db/database.js";
import { InputError } from "../errors.js";
import { listSome } from "../verify/wording.js";

export interface Member {
  sa: string;
  personId: string;
  workerId: string;
  name: string | null;
  email: string | null;
  title: string | null;
  department: string | null;
  status: "active" | "on_leave" | "suspended";
  hireDate: string | null;
  managerWorkerId: string | null;
  /** Worker ids can repeat between sources; this cannot. */
  managerPersonId: string | null;
}

export interface MemberQuery {
  sa?: string;
  /** ISO 8601 dates or times. Without an offset they are in the tenant's time zone. */
  asOf?: string;
  knownAt?: string;
}

/** The members at a valid time, as believed at a recorded time. Both default to now. */
export function readMembers(
  database: Database,
  tenantId: number,
  query: MemberQuery = {},
): Promise<Member[]> {
  return inTransaction(database, async (tx) => {
    if (query.sa !== undefined) await requireAccount(tx, tenantId, query.sa);
    // A run that is still to commit may be recorded before the time asked for; the answer must not change.
    if (query.knownAt) await tx.query("select from tenants where id = $1 for share", [tenantId]);

    return selectAll<Member>(
      tx,
      `with moment as materialized (
         select coalesce(moment_in(time_zone, $3), clock_timestamp()) as valid,
                coalesce(moment_in(time_zone, $4), clock_timestamp()) as recorded
         from tenants
         where id = $1
       )
       select account.name as sa, person.id as "personId", person.worker_id as "workerId",
              version.name, version.email, version.title, version.department,
              case when membership.suspended then 'suspended' else version.status end as status,
              version.hire_date as "hireDate",
              manager.worker_id as "managerWorkerId", manager.id as "managerPersonId"
       from moment
       cross join accounts as account
       join membership_versions as membership on membership.sa_id = account.id
       join persons as person on person.id = membership.person_id
       left join persons as manager on manager.id = membership.manager_id
       cross join lateral (
         select *
         from person_versions
         where tenant_id = $1 and person_id = membership.person_id
           and tstzrange(valid_from, valid_to) @> moment.valid
           and tstzrange(recorded_from, recorded_to) @> moment.recorded
         limit 1
       ) as version
       where account.tenant_id = $1 and account.name = coalesce($2, account.name)
         and tstzrange(membership.valid_from, membership.valid_to) @> moment.valid
         and tstzrange(membership.recorded_from, membership.recorded_to) @> moment.recorded
       order by account.name collate "C", person.worker_id, person.source_id`,
      [tenantId, query.sa, query.asOf, query.knownAt],
    );
  });
}

async function requireAccount(tx: Transaction, tenantId: number, sa: string): Promise<void> {
  const rows = await selectAll<{ name: string }>(
    tx,
    "select name from accounts where tenant_id = $1 order by name",
    [tenantId],
  );
  if (rows.some((row) => row.name === sa)) return;
  throw new InputError(
    `There is no SA "${sa}". This tenant has ${listSome(rows, (row) => `"${row.name}"`, 20)}.`,
  );
}
