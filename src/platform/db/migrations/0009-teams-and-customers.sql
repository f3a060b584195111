-- The teams through which people reach resources, and the customers that members own.

-- A team of the source "manual" was made by hand, and one of "system" is a department.
create table teams (
  id integer primary key generated always as identity,
  source_id integer not null references sources,
  provider_id text not null,
  name text not null,
  -- Null is the branch SA.
  sa_id integer references accounts,
  owner_id uuid references persons,
  deleted_at timestamptz,
  unique (source_id, provider_id)
);
create index teams_of_owner on teams (owner_id) where owner_id is not null;

-- What a team was called, for as long as it existed.
create table team_names (
  team_id integer not null references teams,
  name text not null,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create index team_names_team on team_names (team_id);
create index team_names_name on team_names (name);

create table team_members (
  team_id integer not null references teams,
  -- The provider's id of a user, or of a group that is nested in this one.
  provider_id text not null,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create unique index team_members_present on team_members (team_id, provider_id) where recorded_to is null;
create index team_members_member on team_members (provider_id) where recorded_to is null;
-- It holds no present members, so that a change of those is never drawn to it.
create index team_members_past on team_members (team_id, recorded_to) where recorded_to is not null;

-- Inherited members are not stored. They follow from these and the tree at each read.
create table team_entries (
  team_id integer not null references teams,
  person_id uuid not null references persons,
  kind text not null check (kind in ('member', 'excluded')),
  run_id integer not null references runs,
  -- When a direct membership ends by itself.
  valid_to timestamptz,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create unique index team_entries_present on team_entries (person_id, team_id) where recorded_to is null;
create index team_entries_of_person on team_entries (person_id);
create index team_entries_of_team on team_entries (team_id, kind);
create index team_entries_expiring on team_entries (valid_to) where valid_to is not null and recorded_to is null;

create table team_grants (
  team_id integer not null references teams,
  resource text collate "C" not null,
  run_id integer not null references runs,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create unique index team_grants_present on team_grants (team_id, resource) where recorded_to is null;
create index team_grants_of_resource on team_grants (resource);

-- The members of teams whose worker id has changed since the last event. Each publication empties it.
create table renamed_members (
  source_id integer not null references sources,
  provider_id text not null,
  -- Null if the account had not been read yet.
  former_id text,
  primary key (source_id, provider_id)
);

create function note_renamed_member() returns trigger
language plpgsql as $$
begin
  insert into renamed_members
  select old.source_id, old.provider_id, old.worker_id
  from team_members
  join teams on teams.id = team_id and teams.source_id = old.source_id
  where team_members.provider_id = old.provider_id and recorded_to is null
  on conflict do nothing;
  return null;
end $$;

create trigger member_is_renamed
after update on provider_ids
for each row when (old.worker_id <> new.worker_id) execute function note_renamed_member();

-- For each statement, because a first pull adds everyone.
create function note_named_members() returns trigger
language plpgsql as $$
begin
  execute $query$
    insert into renamed_members
    select added.source_id, added.provider_id
    from added
    join team_members on team_members.provider_id = added.provider_id and recorded_to is null
    join teams on teams.id = team_id and teams.source_id = added.source_id
    on conflict do nothing
  $query$;
  return null;
end $$;

create trigger members_are_named
after insert on provider_ids referencing new table as added
for each statement execute function note_named_members();

-- Customers and metrics ---------------------------------------------------------------------------

-- A row for each time that a customer was given to someone.
create table customers (
  tenant_id integer not null references tenants,
  sa_id integer not null references accounts,
  name text collate "C" not null,
  owner_id uuid not null references persons,
  run_id integer not null references runs,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create unique index customers_present on customers (sa_id, name) where recorded_to is null;
create index customers_of_owner on customers (owner_id) where recorded_to is null;

create function guard_customers() returns trigger
language plpgsql as $$
begin
  if exists (
    select
    from (select distinct tenant_id, sa_id, person_of(owner_id) as person_id from added) as owner
    where not exists (
      select
      from membership_versions as seat
      where (seat.sa_id, seat.person_id, seat.tenant_id) = (owner.sa_id, owner.person_id, owner.tenant_id)
        and recorded_to is null and coalesce(valid_to, 'infinity') > transaction_timestamp()
      offset 0
    )
  ) then
    call refuse('the owner of a customer must be a member of the same SA');
  end if;
  return null;
end $$;

create trigger owners_are_members
after insert on customers referencing new table as added
for each statement execute function guard_customers();

-- The totals that the host application has recorded.
create table metrics (
  sa_id integer not null references accounts,
  person_id uuid references persons,
  customer text collate "C",
  name text collate "C" not null,
  value numeric not null,
  check ((person_id is null) <> (customer is null))
);

create unique index metrics_of_member on metrics (person_id, sa_id, name) where person_id is not null;
create unique index metrics_of_customer on metrics (customer, sa_id, name) where customer is not null;
create index on metrics (sa_id);
