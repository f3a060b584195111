-- Each SA is one tree at every instant of valid time, and manager links form no loop.
-- Triggers fire in the order of their names, so these run after the history guards took the lock.

-- Gives someone who is in or below a loop, among the starting people and those above them.
-- Each step doubles the distance that every link spans, and links drop out as they pass the top.
-- What is left once they span more than all the links there are can only be going round.
create function find_loop(links regclass, scope_column text, scope integer, starts uuid[], since timestamptz)
returns uuid
language plpgsql
set enable_nestloop = off set enable_mergejoin = off set enable_bitmapscan = off set enable_seqscan = off
set jit = off set work_mem = '64MB' as $$
declare
  found_person uuid;
begin
  execute format($query$
    with recursive above (person_id, manager_id, during) as (
      select null::uuid, unnest($2), null::tstzrange
      union
      select link.*
      from above, lateral (
        select person_id, manager_id, tstzrange(valid_from, valid_to)
        from %s
        where %I = $1 and person_id = above.manager_id
          and recorded_to is null and coalesce(valid_to, 'infinity') > $3
        offset 0
      ) as link
      where above.person_id is null or above.manager_id <> all ($2)
    ),
    leap (person_id, manager_id, during, span) as (
      select *, 1::bigint from above where person_id is not null
      union all (
        with previous as materialized (select * from leap)
        select low.person_id, high.manager_id, low.during * high.during, low.span * 2
        from previous as low
        join previous as high on high.person_id = low.manager_id and high.during && low.during
        where low.span <= (select count(*) from above)
      )
    )
    select person_id from leap where span > (select count(*) from above) limit 1
  $query$, links, scope_column) into found_person using scope, starts, since;
  return found_person;
end $$;

create function guard_new_managers() returns trigger
language plpgsql set jit = off as $$
declare
  batch record;
begin
  for batch in execute $query$
    select tenant_id, array_agg(manager_id) as managers, min(since) as since
    from (select tenant_id, manager_id, min(valid_from) as since from added group by 1, 2) as link
    group by tenant_id
  $query$ loop
    if not are_persons_of(batch.tenant_id, batch.managers) then
      call refuse('a manager must be a person of the same tenant');
    elsif find_loop(tg_relid, 'tenant_id', batch.tenant_id, batch.managers, batch.since) is not null then
      call refuse('manager links would form a cycle');
    end if;
  end loop;
  return null;
end $$;

create trigger managers_are_sound
after insert on manages_versions referencing new table as added
for each statement execute function guard_new_managers();

-- When someone is a member of an SA: as now believed, and as ever recorded. It gives a table so that
-- the planner can inline it.
create function membership_periods(sa integer, person uuid)
returns table (believed tstzmultirange, recorded tstzmultirange)
stable language sql as $$
  select coalesce(range_agg(tstzrange(valid_from, valid_to)) filter (where recorded_to is null), '{}'),
         range_agg(tstzrange(valid_from, valid_to))
  from membership_versions
  where sa_id = sa and person_id = person
$$;

-- Superseding takes rows away before their successors arrive, so what it may break is checked at
-- commit. Constraint triggers fire for each row: this table gives them one for each SA touched.
create unlogged table pending_checks (
  id bigint primary key generated always as identity,
  sa_id integer not null,
  superseded_people uuid[] not null default '{}'
);

create function guard_new_memberships() returns trigger
language plpgsql set jit = off set enable_seqscan = off set enable_bitmapscan = off as $$
declare
  batch record;
  broken boolean;
begin
  for batch in execute $query$
    select sa_id, tenant_id, min(valid_from) as since,
           array_agg(distinct manager_id) as managers,
           bool_and(manager_id is null or manager.believed @> tstzrange(valid_from, valid_to)) as all_members
    from (select distinct sa_id, tenant_id, manager_id, valid_from, valid_to from added) as link,
         membership_periods(sa_id, manager_id) as manager
    group by sa_id, tenant_id
  $query$ loop
    if not exists (select from accounts where id = batch.sa_id and tenant_id = batch.tenant_id) then
      call refuse('a membership must be in an SA of its own tenant');
    elsif not batch.all_members then
      call refuse('a manager must be a member of the same SA for as long as the link lasts');
    elsif find_loop(tg_relid, 'sa_id', batch.sa_id, array_remove(batch.managers, null), batch.since) is not null then
      call refuse('the links of members would form a cycle');
    end if;
  end loop;

  execute $query$
    select exists (
      select
      from added
      join membership_versions as root on root.sa_id = added.sa_id and root.person_id <> added.person_id
      where added.manager_id is null and root.manager_id is null and root.recorded_to is null
        and tstzrange(root.valid_from, root.valid_to) && tstzrange(added.valid_from, added.valid_to)
    )
  $query$ into broken;
  if broken then
    call refuse('an SA would have a second root');
  end if;
  return null;
end $$;

create trigger memberships_hang_from_one_root
after insert on membership_versions referencing new table as added
for each statement execute function guard_new_memberships();

create function note_superseded_memberships() returns trigger
language plpgsql as $$
begin
  insert into pending_checks (sa_id, superseded_people)
  select sa_id, array_agg(person_id) from superseded group by sa_id;
  return null;
end $$;

create trigger memberships_are_checked_at_commit
after update on membership_versions referencing new table as superseded
for each statement execute function note_superseded_memberships();

-- An SA's root may be due to change. The sa_manager is the present one, and there is always a next.
-- "offset 0" keeps each look-up apart, so that it is made by its own index for each person.
create function guard_account_at_commit() returns trigger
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

create constraint trigger account_is_sound_at_commit
after insert on pending_checks deferrable initially deferred
for each row execute function guard_account_at_commit();

-- SAs ---------------------------------------------------------------------------------------------

-- SAs form one tree under SA_ROOT, and each keeps its tenant and its anchor for life.
create function guard_accounts() returns trigger
language plpgsql as $$
declare
  tenants integer[] := array(select distinct tenant_id from changed);
begin
  call lock_tenants(tenants);

  if exists (
    select
    from changed
    join anchors on anchors.id = changed.anchor_id
    where anchors.tenant_id is distinct from changed.tenant_id
  ) then
    call refuse('an SA and its anchor must belong to the same tenant');
  end if;

  if exists (
    select
    from changed
    join accounts as parent on parent.id = changed.parent_id
    where parent.tenant_id <> changed.tenant_id
  ) then
    call refuse('an SA cannot leave the branch of its tenant');
  end if;

  if exists (
    with recursive above (start_id, id) as (
      select id, parent_id from changed
      union
      select above.start_id, accounts.parent_id from above join accounts using (id)
    )
    select from above where id = start_id
  ) then
    call refuse('the parents of SAs would form a cycle');
  end if;

  insert into pending_checks (sa_id) select id from changed;
  return null;
end $$;

create trigger new_accounts_are_sound
after insert on accounts referencing new table as changed
for each statement execute function guard_accounts();

create trigger changed_accounts_are_sound
after update on accounts referencing new table as changed
for each statement execute function guard_accounts();

create trigger fixed_for_life
before update of id, tenant_id, anchor_id or delete or truncate on accounts
for each statement execute function refuse_rewrite();

create trigger fixed_for_life
before update of id, tenant_id on anchors
for each statement execute function refuse_rewrite();
