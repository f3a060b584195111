-- What admins do to the published tree: memberships by hand, customers, team access and role rules.

alter table overrides
  drop constraint overrides_kind_check,
  add constraint overrides_kind_check check (
    kind in ('manager', 'root', 'row', 'value', 'seat', 'seat_root', 'removal', 'owner', 'parent')
  ),
  add column sa text;

create index overrides_of_worker on overrides (worker, tenant_id);
create index overrides_to_manager on overrides (value, tenant_id) where kind in ('manager', 'seat');
create index overrides_in_sa on overrides (sa, tenant_id) where sa is not null;
create index overrides_for_all on overrides (tenant_id) where kind in ('root', 'seat_root') or field = 'role';

-- A run that failed has changed nothing, so its key is free again.
alter table runs add column idempotency_key text;
create unique index runs_once on runs (tenant_id, idempotency_key)
  where idempotency_key is not null and status <> 'failed';

-- Who is who --------------------------------------------------------------------------------------

-- The UUIDs that lie idle, because their alias is one person with an older one. The tables below keep
-- the UUID that they were given, so a merge and its undoing rewrite none of them.
create table joined_persons (
  alias_id uuid primary key,
  person_id uuid not null
);

create index on joined_persons (person_id);

with recursive alias as (
  select persons.id, persons.tenant_id, sources.name || ':' || persons.worker_id as key
  from persons
  join sources on sources.id = persons.source_id
),
link as (
  select one.id, other.id as other_id
  from identity_links
  join alias as one on one.tenant_id = identity_links.tenant_id and one.key = identity_links.alias
  join alias as other on other.tenant_id = identity_links.tenant_id and other.key = identity_links.other
  where kind = 'same' and recorded_to is null
),
edge (id, other_id) as (
  select id, other_id from link
  union all
  select other_id, id from link
),
same (id, other_id) as (
  select * from edge
  union
  select same.id, edge.other_id from same join edge on edge.id = same.other_id
)
insert into joined_persons
select distinct on (id) id, other_id
from same
where other_id < id
order by id, other_id;

create function person_of(alias uuid) returns uuid
stable language plpgsql as $$
begin
  return coalesce((select person_id from joined_persons where alias_id = alias), alias);
end $$;

create function aliases_of(person uuid) returns uuid[]
stable language plpgsql as $$
begin
  return person || array(select alias_id from joined_persons where person_id = person);
end $$;

-- What someone was given by hand ends with their employment, and does not come back with a rehire.
create function has_left_since(tenant integer, alias uuid, since timestamptz, valid timestamptz, recorded timestamptz)
returns boolean
stable language plpgsql set enable_seqscan = off as $$
declare
  person uuid := person_of(alias);
begin
  return exists (
    select
    from (select * from person_versions where tenant_id = tenant and person_id = person offset 0) as version
    where status = 'terminated' and valid_from <= valid and coalesce(valid_to, 'infinity') > since
      and tstzrange(recorded_from, recorded_to) @> recorded
  );
end $$;

alter table tokens
  drop constraint tokens_role_check,
  add constraint tokens_role_check
    check (role in ('member', 'viewer', 'operator', 'admin', 'scim', 'installation')),
  -- The person for whom it stands.
  add column person_id uuid references persons,
  add check (role <> 'member' or person_id is not null);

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

-- Teams and access --------------------------------------------------------------------------------

-- A team of the source "manual" was made by hand, and one of "system" is a department.
alter table teams
  -- Null is the branch SA.
  add column sa_id integer references accounts,
  add column owner_id uuid references persons;

create index team_names_name on team_names (name);

insert into teams (source_id, provider_id, name)
select distinct sources.id, department, department
from person_versions
join sources on sources.tenant_id = person_versions.tenant_id and sources.name = 'system'
where department is not null;

insert into team_names (team_id, name, recorded_from)
select teams.id, teams.name, '-infinity'
from teams
join sources on sources.id = teams.source_id and sources.name = 'system';

-- The tenant is left out, or this could be taken for the index that finds one person of a tenant.
create index person_versions_department on person_versions (department) where department is not null;
create index provider_ids_worker on provider_ids (worker_id);

-- Inherited members are not stored. They follow from these and the tree at each read.
create table team_entries (
  team_id integer not null references teams,
  person_id uuid not null references persons,
  kind text not null check (kind in ('member', 'excluded')),
  run_id integer not null references runs,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create unique index team_entries_present on team_entries (person_id, team_id) where recorded_to is null;
create index team_entries_of_person on team_entries (person_id);
create index team_entries_of_team on team_entries (team_id, kind);

create table team_grants (
  team_id integer not null references teams,
  resource text collate "C" not null,
  run_id integer not null references runs,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create unique index team_grants_present on team_grants (team_id, resource) where recorded_to is null;
create index team_grants_of_resource on team_grants (resource);

-- Role rules --------------------------------------------------------------------------------------

-- Each row has all that a tenant has set from an instant on, or, with no tenant, the installation.
create table role_settings (
  id integer primary key generated always as identity,
  tenant_id integer references tenants,
  run_id integer not null references runs,
  valid_from timestamptz not null,
  settings jsonb not null
);

create index on role_settings (tenant_id);
call keep_unchanged('role_settings');

-- What was published before there were role rules stays what the claims give.
alter table tenants add column roles_from timestamptz not null default '-infinity';

update tenants
set roles_from = greatest(date_trunc('milliseconds', now()), settled_at + interval '1 ms'),
    next_change_at = least(
      next_change_at,
      greatest(date_trunc('milliseconds', now()), settled_at + interval '1 ms')
    )
where id in (select tenant_id from person_versions where role is not null);

-- Their owners are now found by a term.
update runs set has_terms = false where tenant_id in (select id from tenants where roles_from > '-infinity');

create table approvals (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  run_id integer not null references runs,
  requester_id uuid not null references persons,
  action text not null,
  -- Only if it asks for access.
  resource text collate "C",
  status text not null check (status in ('PENDING_APPROVAL', 'APPROVED', 'REJECTED', 'REVOKED', 'CANCELLED')),
  submitted_at timestamptz not null,
  -- Null if no rule asked for a decision.
  decided_by uuid references persons,
  decided_at timestamptz,
  revoked_at timestamptz,
  comment text,
  -- Whom the last event named as the one to decide.
  routed_to uuid references persons,
  -- Its workflow has yet to see its latest state.
  is_unfollowed boolean not null default false,
  constraint nobody_approves_their_own check (decided_by <> requester_id)
);

create index on approvals (tenant_id, status, id);
create index on approvals (requester_id);
create index on approvals (id) where is_unfollowed;
