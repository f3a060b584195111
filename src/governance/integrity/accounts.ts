/** The tables that these invariants read: what is now believed of the tenant `$1`. SAs keep no history. */
export const PRESENT = `
  with account as not materialized (
    select * from accounts where tenant_id = $1
  ),
  member as not materialized (
    select *
    from membership_versions
    where recorded_to is null and sa_id in (select id from accounts where tenant_id = $1)
  )`;

/** Each query gives the names of the SAs that break the invariant. */
export const OF_ACCOUNTS: Record<string, string> = {
  "The sa_manager of each SA is its root": `
    select name
    from account
    where not exists (
      select from member
      where sa_id = account.id and person_id = sa_manager and manager_id is null
        -- A change of root that has just come due may still be waiting for its timer.
        and tstzrange(valid_from, valid_to) && (
          select tstzrange(least(settled_at, now()), greatest(settled_at, now()), '[]') from tenants where id = $1
        )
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
