import { type Database, inTransaction, selectAll, type Transaction } from "../db/database.js";
import { timestampOf } from "../db/instants.js";
import { NotFoundError } from "../errors.js";
import { listSome } from "../verify/wording.js";
import { resolveMoments, type TimeQuery } from "./moments.js";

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

/** The shape that outside scripts rely on. */
export type ExportedMember = Omit<Member, "managerPersonId">;

export interface MemberQuery extends TimeQuery {
  sa?: string;
}

/** The members at a valid time, as believed at a recorded time. Both default to now. */
export function readMembers(
  database: Database,
  tenantId: number,
  query: MemberQuery = {},
): Promise<Member[]> {
  return inTransaction(database, async (tx) => {
    if (query.sa !== undefined) await requireAccount(tx, tenantId, query.sa);
    const { valid, recorded } = await resolveMoments(tx, tenantId, query);
    return selectAll<Member>(
      tx,
      `with label as (
         select distinct on (person_id) person_id, worker_id
         from person_labels
         where tenant_id = $1 and recorded_from <= $4
         order by person_id, recorded_from desc
       )
       select account.name as sa, person.id as "personId",
              coalesce(own_label.worker_id, person.worker_id) as "workerId",
              version.name, version.email, version.title, version.department,
              case when membership.suspended then 'suspended' else version.status end as status,
              version.hire_date as "hireDate",
              coalesce(manager_label.worker_id, manager.worker_id) as "managerWorkerId",
              manager.id as "managerPersonId"
       from accounts as account
       join membership_versions as membership on membership.sa_id = account.id
       join persons as person on person.id = membership.person_id
       left join persons as manager on manager.id = membership.manager_id
       left join label as own_label on own_label.person_id = person.id
       left join label as manager_label on manager_label.person_id = manager.id
       cross join lateral (
         select *
         from person_versions
         where tenant_id = $1 and person_id = membership.person_id
           and tstzrange(valid_from, valid_to) @> $3::timestamptz
           and tstzrange(recorded_from, recorded_to) @> $4::timestamptz
         limit 1
       ) as version
       where account.tenant_id = $1 and account.name = coalesce($2, account.name)
         and tstzrange(membership.valid_from, membership.valid_to) @> $3::timestamptz
         and tstzrange(membership.recorded_from, membership.recorded_to) @> $4::timestamptz
       order by account.name collate "C", "workerId", person.source_id`,
      [tenantId, query.sa, timestampOf(valid), timestampOf(recorded)],
    );
  });
}

export function exportMember({ managerPersonId: _, ...member }: Member): ExportedMember {
  return member;
}

async function requireAccount(tx: Transaction, tenantId: number, sa: string): Promise<void> {
  const rows = await selectAll<{ name: string }>(
    tx,
    "select name from accounts where tenant_id = $1 order by name",
    [tenantId],
  );
  if (rows.some((row) => row.name === sa)) return;
  throw new NotFoundError(
    `There is no SA "${sa}". This tenant has ${listSome(rows, (row) => `"${row.name}"`, 20)}.`,
  );
}
