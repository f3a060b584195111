-- What is stated by hand of positions, roles, teams, org units and projects, and of people's links to them.
-- What feeds say of these is read from the versions of people and groups, and is not stored twice.
create table graph_versions (
  id bigint primary key generated always as identity,
  tenant_id integer not null references tenants,
  type text not null,
  -- Each is a person's UUID, a team's id or a code, as the type says. Only a link has an object.
  subject text collate "C" not null,
  object text collate "C" not null,
  attributes jsonb not null,
  -- It hides what a feed says.
  is_ended boolean not null,
  source_id integer not null references sources,
  run_id integer not null references runs,
  captured_at timestamptz not null,
  valid_from timestamptz not null,
  valid_to timestamptz,
  recorded_from timestamptz not null,
  recorded_to timestamptz,
  constraint valid_time_is_not_empty check (valid_from < valid_to),
  constraint recorded_time_runs_forward check (recorded_from <= recorded_to)
);

create index on graph_versions (tenant_id, type, subject);
create index on graph_versions (tenant_id, type, object) where object <> '';

create function guard_graph_version() returns trigger
language plpgsql as $$
begin
  call lock_tenants(array[new.tenant_id]);
  if new.recorded_to is not null
    or new.recorded_from not between date_trunc('milliseconds', transaction_timestamp()) and clock_timestamp()
  then
    call refuse('a version is recorded at the time of its transaction: history is never rewritten');
  end if;

  if exists (
    select
    from graph_versions
    where (tenant_id, type, subject, object) = (new.tenant_id, new.type, new.subject, new.object)
      and recorded_to is null and tstzrange(valid_from, valid_to) && tstzrange(new.valid_from, new.valid_to)
  ) then
    call refuse('two rows of graph_versions would be valid for one record at one time');
  end if;
  return new;
end $$;

create trigger history_is_added_to
before insert on graph_versions
for each row execute function guard_graph_version();

create trigger history_is_superseded_once
after update on graph_versions referencing old table as earlier new table as superseded
for each statement execute function guard_superseding();

create trigger never_rewritten
before update of id, tenant_id, type, subject, object, attributes, is_ended, source_id, run_id, captured_at,
  valid_from, valid_to, recorded_from or delete or truncate on graph_versions
for each statement execute function refuse_rewrite();

-- When a direct membership ends by itself.
alter table team_entries add column valid_to timestamptz;

create index team_entries_expiring on team_entries (valid_to) where valid_to is not null and recorded_to is null;
create index teams_of_owner on teams (owner_id) where owner_id is not null;

alter table tenants
  -- The two times at which the events of the graph last left it.
  add column graph_told_valid timestamptz not null default '-infinity',
  add column graph_told_recorded timestamptz not null default '-infinity',
  -- Nothing has changed that its findings turn on.
  add column is_graph_checked boolean not null default false,
  -- When the workflow that ends assignments and removes old payloads is next needed, and whether it knows.
  add column duties_due_at timestamptz not null default '-infinity',
  add column have_duties_moved boolean not null default false;

-- Only the tenants that are there already may have payloads to encrypt.
alter table tenants alter column duties_due_at set default now() + interval '1 day';

-- A token may open sensitive values.
alter table tokens add column has_clearance boolean not null default false;

-- The people with another residency tag are kept from it.
alter table endpoints add column region text;

-- Tenants share names of departments. With a bare `tenant_id`, this could be taken for the index that finds one person.
drop index person_versions_department;
create index person_versions_department on person_versions (department, (tenant_id + 0))
  where department is not null;
