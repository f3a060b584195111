-- A clock that is put back --------------------------------------------------------------------------

create index runs_waiting on runs (tenant_id, captured_at) where status = 'received';

-- The database's clock, unless the tenant was written, or a run of it received, at a later time. Until the clock
-- has caught up, the tenant's time moves on by a millisecond with each write.
create function tenant_time(tenant integer, clock timestamptz default clock_timestamp()) returns timestamptz
language plpgsql stable as $$
begin
  return greatest(
    clock,
    (select published_at + interval '1 ms' from tenants where id = tenant),
    (
      select max(captured_at) + interval '1 ms'
      from runs
      where tenant_id = tenant and status = 'received' and captured_at > clock + interval '1 s'
    )
  );
end $$;

-- When its due times were worked out.
alter table schedules add column planned_at timestamptz not null default now();

create or replace view memberships as
select tenant_id, sa_id, person_id, manager_id, home, suspended
from membership_versions
left join tenants on tenants.id = tenant_id
where recorded_to is null
  and tstzrange(valid_from, valid_to) @> greatest(statement_timestamp(), published_at);

-- These three guards took the clock for the latest time at which a version can be recorded.

create or replace function guard_new_versions() returns trigger
language plpgsql set jit = off as $$
declare
  batch record;
  overlapping boolean;
begin
  for batch in execute $query$
    select tenant_id,
           min(recorded_from) >= date_trunc('milliseconds', transaction_timestamp())
             and max(recorded_from) <= tenant_time(tenant_id)
             and count(recorded_to) = 0 as recorded_now,
           array_agg(person_id) as people
    from added
    group by tenant_id
  $query$ loop
    if not batch.recorded_now then
      call refuse('a version is recorded at the time of its transaction: history is never rewritten');
    elsif not are_persons_of(batch.tenant_id, array_remove(batch.people, system_person())) then
      call refuse(format('a row of %s names nobody in its tenant', tg_table_name));
    end if;
    call lock_tenants(array[batch.tenant_id]);

    -- A unique index keeps open versions apart. Any other must overlap only itself.
    execute format($query$
      select exists (
        select
        from added
        where tenant_id = $1
          and (valid_to is not null or valid_from < (select max(valid_to) from %1$I where tenant_id = $1))
          and 1 < (
            select count(*)
            from %1$I
            where %2$I = added.%2$I and person_id = added.person_id and recorded_to is null
              and tstzrange(valid_from, valid_to) && tstzrange(added.valid_from, added.valid_to)
          )
      )
    $query$, tg_table_name, tg_argv[0]) into overlapping using batch.tenant_id;
    if overlapping then
      call refuse(format('two rows of %s would be valid for one person at one time', tg_table_name));
    end if;
  end loop;
  return null;
end $$;

create or replace function guard_superseding() returns trigger
language plpgsql as $$
declare
  tenants integer[] := array(select distinct tenant_id from superseded);
begin
  if exists (select from earlier where recorded_to is not null) or exists (
    select from superseded
    group by tenant_id
    having min(recorded_to) < date_trunc('milliseconds', transaction_timestamp())
      or max(recorded_to) > tenant_time(tenant_id)
  ) then
    call refuse('a version is superseded once, at the time of its transaction: history is never rewritten');
  end if;
  call lock_tenants(tenants);
  return null;
end $$;

create or replace function guard_graph_version() returns trigger
language plpgsql as $$
begin
  call lock_tenants(array[new.tenant_id]);
  if new.recorded_to is not null
    or new.recorded_from not between date_trunc('milliseconds', transaction_timestamp()) and tenant_time(new.tenant_id)
  then
    call refuse('a version is recorded at the time of its transaction: history is never rewritten');
  end if;

  if exists (
    select
    from graph_versions
    where (tenant_id, type, subject, object) = (new.tenant_id, new.type, new.subject, new.object)
      and (approval_id, campaign_id) is not distinct from (new.approval_id, new.campaign_id)
      and recorded_to is null and tstzrange(valid_from, valid_to) && tstzrange(new.valid_from, new.valid_to)
  ) then
    call refuse('two rows of graph_versions would be valid for one record at one time');
  end if;
  return new;
end $$;

-- Time zones that were stored as typed --------------------------------------------------------------

create temporary table zone_names on commit drop as
select upper(name) as typed, name from pg_timezone_names where exists (select from tenants)
union all
-- Node knows these names, and the IANA database does not.
select * from (
  values
    ('ACT', 'Australia/Darwin'), ('AET', 'Australia/Sydney'), ('AGT', 'America/Argentina/Buenos_Aires'),
    ('ART', 'Africa/Cairo'), ('AST', 'America/Anchorage'), ('BET', 'America/Sao_Paulo'),
    ('BST', 'Asia/Dhaka'), ('CAT', 'Africa/Maputo'), ('CNT', 'America/St_Johns'),
    ('CST', 'America/Chicago'), ('CTT', 'Asia/Shanghai'), ('EAT', 'Africa/Nairobi'),
    ('ECT', 'Europe/Paris'), ('IET', 'America/Indiana/Indianapolis'), ('IST', 'Asia/Kolkata'),
    ('JST', 'Asia/Tokyo'), ('MIT', 'Pacific/Apia'), ('NET', 'Asia/Yerevan'),
    ('NST', 'Pacific/Auckland'), ('PLT', 'Asia/Karachi'), ('PNT', 'America/Phoenix'),
    ('PRT', 'America/Puerto_Rico'), ('PST', 'America/Los_Angeles'), ('SST', 'Pacific/Guadalcanal'),
    ('VST', 'Asia/Ho_Chi_Minh'), ('US/PACIFIC-NEW', 'America/Los_Angeles'), ('CANADA/EAST-SASKATCHEWAN', 'America/Regina')
) as aliases;

update tenants set time_zone = zone_names.name
from zone_names
where typed = upper(time_zone) and zone_names.name <> time_zone;

update schedules set plan = jsonb_set(plan, '{timeZone}', to_jsonb(name))
from zone_names
where typed = upper(plan ->> 'timeZone') and name <> plan ->> 'timeZone';
