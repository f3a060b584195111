-- An SA's root may now be due to change. The sa_manager is the present one, and there is always a next.

-- "offset 0" keeps each look-up apart, so that it is made by its own index for each person.
create or replace function guard_account_at_commit() returns trigger
language plpgsql set jit = off set enable_seqscan = off set enable_bitmapscan = off as $$
declare
  broken boolean;
begin
  execute $query$
    select exists (
      select
      from unnest($2) as superseded (person_id),
      lateral (
        select recorded - believed from membership_periods($1, superseded.person_id) offset 0
      ) as lost (periods),
      lateral (
        select sa_id, tstzrange(valid_from, valid_to)
        from membership_versions
        where not isempty(lost.periods) and manager_id = superseded.person_id and recorded_to is null
        offset 0
      ) as report (sa_id, during)
      where report.sa_id = $1 and report.during && lost.periods
    )
  $query$ into broken using new.sa_id, new.superseded_people;
  if broken then
    call refuse('a manager must be a member of the same SA for as long as the link lasts');
  end if;

  if not exists (
    select
    from accounts
    left join tenants on tenants.id = accounts.tenant_id,
    -- Time passes during a transaction, and a writer may take any moment of it as the present.
    tstzrange(
      greatest(tenants.settled_at, transaction_timestamp()),
      greatest(tenants.settled_at, clock_timestamp()),
      '[]'
    ) as present,
    lateral (
      select range_agg(tstzrange(valid_from, valid_to)) as rooted,
             range_agg(tstzrange(valid_from, valid_to)) filter (where person_id = sa_manager) as managed
      from membership_versions
      where sa_id = accounts.id and manager_id is null and recorded_to is null
    ) as periods
    where accounts.id = new.sa_id
      and periods.managed && present
      and periods.rooted @> tstzrange(upper(present), null)
  ) then
    call refuse('the sa_manager of an SA must be the root of its members');
  end if;

  delete from pending_checks where id = new.id;
  return null;
end $$;
