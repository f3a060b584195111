const LIVE_OVERRIDES = `
  select *
  from overrides
  where tenant_id = $1 and valid_to is null`;

/** Each query reads `PRESENT`, and gives the names of the customers, teams or approvals that break the invariant. */
export const OF_OPERATIONS: Record<string, string> = {
  "The owner of each customer is a member of its SA": `
    select name
    from customers
    where tenant_id = $1 and recorded_to is null and not exists (
      select from member
      where sa_id = customers.sa_id and person_id = person_of(owner_id)
        and tstzrange(valid_from, valid_to) @> (select greatest(settled_at, now()) from tenants where id = $1)
    )`,
  "The verifier knows just who owns customers": `
    select worker
    from (
      select distinct sources.name || ':' || persons.worker_id as worker, account.name as sa
      from customers
      join account on account.id = sa_id
      join persons on persons.id = owner_id
      join sources on sources.id = persons.source_id
      where recorded_to is null
    ) as owner
    full join (select worker, sa, id from (${LIVE_OVERRIDES}) as one where kind = 'owner') as claim using (worker, sa)
    where owner.sa is null or claim.id is null`,
  "Each team's home, owner and entries are of its own tenant": `
    select teams.name
    from teams
    join sources on sources.id = teams.source_id and sources.tenant_id = $1
    where teams.sa_id not in (select id from account) or exists (
      select
      from persons
      where tenant_id <> $1
        and id = any (teams.owner_id || array(select person_id from team_entries where team_id = teams.id))
    )`,
  "Nobody has approved their own request": `
    select 'a_' || id from approvals where tenant_id = $1 and decided_by = requester_id`,
};
