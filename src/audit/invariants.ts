import { type Database, inTransaction, selectAll } from "../db/database.js";
import { findDamagedPayloads } from "../runs/payloads.js";
import { SYSTEM_SOURCE } from "../verify/directory.js";

export interface InvariantResult {
  invariant: string;
  /** Some of the workers, SAs or files that break it. Empty when it holds. */
  violations: string[];
}

const MOST_EXAMPLES = 20;

/** Statistics may take a new tenant for a row or two, and a plan made for that compares each with each. */
const PLAN_AS_WRITTEN = `
  set local enable_nestloop = off;
  set local enable_mergejoin = off;
  set local join_collapse_limit = 1`;

/** What is now believed of one tenant, over all of valid time. */
const BELIEVED = `
  with account as not materialized (
    select * from accounts where tenant_id = $1
  ),
  member as not materialized (
    select *, tstzrange(valid_from, valid_to) as during
    from membership_versions
    where recorded_to is null and sa_id in (select id from accounts where tenant_id = $1)
  ),
  person as not materialized (
    select *, tstzrange(valid_from, valid_to) as during
    from person_versions
    where recorded_to is null and tenant_id = $1
  ),
  manages as not materialized (
    select *, tstzrange(valid_from, valid_to) as during
    from manages_versions
    where recorded_to is null and tenant_id = $1
  )`;

/** Each query gives the people who break the invariant. */
const OF_PEOPLE: Record<string, string> = {
  "Each SA has one root at a time": `
    select a.person_id
    from member as a
    join member as b on b.sa_id = a.sa_id and b.person_id <> a.person_id and b.during && a.during
    where a.manager_id is null and b.manager_id is null`,

  "Every manager is a member of the same SA": `
    select member.person_id
    from member
    left join (
      select sa_id, person_id, range_agg(during) as periods from member group by 1, 2
    ) as manager on manager.sa_id = member.sa_id and manager.person_id = member.manager_id
    where member.manager_id is not null and not coalesce(manager.periods @> member.during, false)`,

  "Nobody manages themselves": `
    select person_id from member where manager_id = person_id
    union select person_id from manages where manager_id = person_id`,

  "Memberships form no loop": `
    select find_loop('membership_versions', 'sa_id', sa_id, array_agg(distinct manager_id), '-infinity')
    from member
    group by sa_id`,

  "Manager links form no loop": `
    select find_loop('manages_versions', 'tenant_id', $1, array_agg(distinct manager_id), '-infinity')
    from manages`,

  "Nobody has two versions at one time": `
    select person_id
    from (
      select person_id, during && lag(during) over (partition by kind, person_id, sa_id order by during)
      from (
        select 'person', person_id, 0, during from person
        union all select 'manages', person_id, 0, during from manages
        union all select 'member', person_id, sa_id, during from member
        union all select 'home', person_id, 0, during from member
        -- "Unmapped Manager" is at home in each SA that needs it.
        where home and person_id not in (
          select persons.id
          from persons
          join sources on sources.id = persons.source_id
          where sources.tenant_id = $1 and sources.name = '${SYSTEM_SOURCE}'
        )
      ) as version (kind, person_id, sa_id, during)
    ) as neighbours (person_id, overlapping)
    where overlapping`,

  "Every member has a person record": `
    select member.person_id
    from member
    left join (
      select person_id, range_agg(during) as periods from person group by 1
    ) as known using (person_id)
    where person_id <> system_person() and not coalesce(known.periods @> member.during, false)`,

  "No leaver has access": `
    select person_id
    from member
    join person using (person_id)
    where person.during && member.during
      and person.status in ('terminated', 'suspended') and not member.suspended`,

  "A manager who is at home in the same SA is the manager of the membership": `
    select member.person_id
    from member
    join manages on manages.person_id = member.person_id
    join member as manager on manager.sa_id = member.sa_id and manager.person_id = manages.manager_id
    where member.home and manager.home and member.manager_id is distinct from manages.manager_id
      and not isempty(member.during * manages.during * manager.during)`,
};

/** Each query gives the names of the SAs that break the invariant. */
const OF_ACCOUNTS: Record<string, string> = {
  "The sa_manager of each SA is its root": `
    select name
    from account
    where not exists (
      select from member
      where sa_id = account.id and person_id = sa_manager and manager_id is null and valid_to is null
    )`,

  "Every SA is in its tenant's branch under SA_ROOT": `
    select name
    from account
    where id not in (
      with recursive branch as (
        select min(id) as id from account where parent_id = 0
        union
        select account.id from account join branch on account.parent_id = branch.id
      )
      select id from branch where id is not null
    )`,

  "Each SA has an anchor of its own, of the same tenant": `
    select account.name
    from account
    left join anchors on anchors.id = account.anchor_id and anchors.tenant_id = $1
    where anchors.id is null or (select count(*) from accounts where anchor_id = anchors.id) > 1`,
};

/** Checks the stored rows themselves, trusting neither the verifier nor the triggers. */
export async function auditTenant(database: Database, tenantId: number): Promise<InvariantResult[]> {
  const named = (people: string): string => `select worker_id from persons where id in (${people})`;
  const queries = [
    ...Object.entries(OF_PEOPLE).map(([invariant, sql]) => ({ invariant, sql: named(sql) })),
    ...Object.entries(OF_ACCOUNTS).map(([invariant, sql]) => ({ invariant, sql })),
  ];

  const results = await inTransaction(database, async (tx) => {
    await tx.query(PLAN_AS_WRITTEN);
    const found: InvariantResult[] = [];
    for (const { invariant, sql } of queries) {
      const rows = await selectAll<{ name: string }>(
        tx,
        `${BELIEVED} select name from (${sql}) as broken (name) order by name limit ${MOST_EXAMPLES}`,
        [tenantId],
      );
      found.push({ invariant, violations: rows.map((row) => row.name) });
    }
    return found;
  });

  const damaged = await inTransaction(database, (tx) => findDamagedPayloads(tx, tenantId));
  const violations = damaged.slice(0, MOST_EXAMPLES).map((payload) => payload.name);
  return [...results, { invariant: "Every payload matches its checksum", violations }];
}
