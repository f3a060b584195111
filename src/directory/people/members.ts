import { type Database, inTransaction, selectAll } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { listAccounts, requireAccount } from "../accounts/names.js";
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
  /** Whose worker id they go by. */
  source: string;
  /** Worker ids can repeat between sources; this cannot. */
  managerPersonId: string | null;
  /** The source that first gave the person, which sorts those who share a worker id. */
  sourceId: number;
  /** False for a guest. */
  home: boolean;
}

/** The shape that outside scripts rely on. */
export type ExportedMember = Omit<Member, "sourceId" | "home">;

/** What members are sorted by. */
export type MemberKey = [sa: string, workerId: string, sourceId: number, personId: string];

export interface MemberQuery extends TimeQuery {
  sa?: string;
  /** Their UUIDs, if not everyone is to be listed. */
  among?: ReadonlySet<string>;
}

const NO_KEY = [null, null, null, null];

/** The members at a valid time, as believed at a recorded time. Both default to now. */
export function readMembers(
  database: Database,
  tenantId: number,
  query: MemberQuery = {},
  { limit, after }: { limit?: number; after?: MemberKey } = {},
): Promise<Member[]> {
  return inTransaction(database, async (tx) => {
    const { valid, recorded } = await resolveMoments(tx, tenantId, query);
    const accounts =
      query.sa === undefined
        ? await listAccounts(tx, tenantId)
        : [await requireAccount(tx, tenantId, query.sa)];
    // The page is cut first, so that no record or manager is fetched for the memberships outside it.
    // Joined to `accounts`, or with times as ranges, the planner would expect few memberships and fetch each singly.
    return selectAll<Member>(
      tx,
      `with label as (
         select distinct on (person_id) person_id, worker_id, source_id
         from person_labels
         where tenant_id = $1 and recorded_from <= $5
         order by person_id, recorded_from desc
       ), seat as (
         select account.name collate "C" as sa, coalesce(label.worker_id, person.worker_id) as worker_id,
                person.source_id, membership.person_id, membership.manager_id, membership.suspended,
                membership.home, coalesce(label.source_id, person.source_id) as label_source_id
         from unnest($2::integer[], $3::text[]) as account (id, name)
         join membership_versions as membership on membership.sa_id = account.id
         join persons as person on person.id = membership.person_id
         left join label on label.person_id = person.id
         where membership.valid_from <= $4 and (membership.valid_to is null or membership.valid_to > $4)
           and membership.recorded_from <= $5 and (membership.recorded_to is null or membership.recorded_to > $5)
           and ($11::uuid[] is null or membership.person_id = any ($11))
       ), page as (
         select *
         from seat
         where $7::text is null or (sa, worker_id, source_id, person_id) > ($7, $8, $9, $10)
         order by sa, worker_id, source_id, person_id
         limit $6
       )
       select page.sa, page.person_id as "personId", page.worker_id as "workerId",
              version.name, version.email, version.title, version.department,
              case when page.suspended then 'suspended' else version.status end as status,
              version.hire_date as "hireDate",
              coalesce(label.worker_id, manager.worker_id) as "managerWorkerId",
              (select name from sources where id = page.label_source_id) as source,
              manager.id as "managerPersonId", page.source_id as "sourceId", page.home
       from page
       left join persons as manager on manager.id = page.manager_id
       left join label on label.person_id = manager.id
       cross join lateral (
         select *
         from person_versions
         where tenant_id = $1 and person_id = page.person_id
           and tstzrange(valid_from, valid_to) @> $4::timestamptz
           and tstzrange(recorded_from, recorded_to) @> $5::timestamptz
         limit 1
       ) as version
       order by page.sa, page.worker_id, page.source_id, page.person_id`,
      [
        tenantId,
        accounts.map(({ id }) => id),
        accounts.map(({ name }) => name),
        timestampOf(valid),
        timestampOf(recorded),
        limit,
        ...(after ?? NO_KEY),
        query.among && [...query.among],
      ],
    );
  });
}

export function keyOfMember({ sa, workerId, sourceId, personId }: Member): MemberKey {
  return [sa, workerId, sourceId, personId];
}

export function exportMember({ sourceId, home, ...member }: Member): ExportedMember {
  return member;
}
