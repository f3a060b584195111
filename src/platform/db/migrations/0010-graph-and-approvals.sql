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

-- Requests and access reviews ---------------------------------------------------------------------

create table approvals (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  run_id integer not null references runs,
  requester_id uuid not null references persons,
  action text not null,
  -- Only if it asks for access.
  resource text collate "C",
  -- The role that it asks for, and until when.
  role text collate "C",
  role_until timestamptz,
  route text not null default 'manager' check (route in ('manager', 'dotted_line', 'role_owner')),
  status text not null check (status in ('PENDING_APPROVAL', 'APPROVED', 'REJECTED', 'REVOKED', 'CANCELLED')),
  submitted_at timestamptz not null,
  -- Null if no rule asked for a decision.
  decided_by uuid references persons,
  decided_at timestamptz,
  revoked_at timestamptz,
  comment text,
  -- Whom the last event named as the one to decide.
  routed_to uuid references persons,
  -- Whom its route leads to first. If that changes, it starts again from there.
  first_id uuid,
  escalations integer not null default 0,
  -- Its wait for an answer counts from here.
  routed_at timestamptz not null default date_trunc('milliseconds', now()),
  -- All who may decide it, and all on whom that turns.
  deciders uuid[] not null default '{}',
  watched uuid[] not null default '{}',
  -- Its workflow has yet to see its latest state.
  is_unfollowed boolean not null default false,
  constraint nobody_approves_their_own check (decided_by <> requester_id)
);

create index on approvals (tenant_id, status, id);
create index on approvals (requester_id);
create index on approvals (id) where is_unfollowed;

create table campaigns (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  run_id integer not null references runs,
  name text not null,
  team_id integer references teams,
  role text collate "C",
  period_from timestamptz not null,
  period_to timestamptz not null,
  reviewers text not null check (reviewers in ('manager', 'owner')),
  opened_at timestamptz not null,
  closed_at timestamptz,
  check ((team_id is null) <> (role is null))
);

create index on campaigns (tenant_id, id);

create table campaign_items (
  campaign_id integer not null references campaigns,
  person_id uuid not null references persons,
  -- How they had it, and their title at the time.
  basis text not null,
  title text,
  reviewer_id uuid references persons,
  deciders uuid[] not null default '{}',
  watched uuid[] not null default '{}',
  -- `ended` is someone who no longer had it when the campaign opened.
  verdict text not null check (verdict in ('pending', 'kept', 'revoked', 'ended')),
  -- Null where it was revoked because nobody had decided.
  decided_by uuid references persons,
  decided_in integer references runs,
  decided_at timestamptz,
  comment text,
  primary key (campaign_id, person_id),
  constraint nobody_reviews_their_own check (reviewer_id <> person_id and decided_by <> person_id)
);

create index campaign_items_watched on campaign_items using gin (watched) where verdict = 'pending';
create index on campaign_items (person_id);

create trigger verdicts_are_final
before update of verdict, decided_by, decided_in, decided_at on campaign_items
for each row when (old.verdict <> 'pending') execute function refuse_rewrite();

create trigger never_rewritten
before delete or truncate on campaign_items
for each statement execute function refuse_rewrite();
