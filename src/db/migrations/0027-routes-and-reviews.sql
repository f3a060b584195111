-- Requests go by several routes, and up the org. Access reviews go to their reviewers in the same way.

alter table approvals
  add column route text not null default 'manager' check (route in ('manager', 'dotted_line', 'role_owner')),
  -- The role that it asks for, and until when.
  add column role text collate "C",
  add column role_until timestamptz,
  -- Whom its route leads to first. If that changes, it starts again from there.
  add column first_id uuid,
  add column escalations integer not null default 0,
  -- Its wait for an answer counts from here.
  add column routed_at timestamptz not null default date_trunc('milliseconds', now()),
  -- All who may decide it, and all on whom that turns.
  add column deciders uuid[] not null default '{}',
  add column watched uuid[] not null default '{}';

update approvals
set first_id = routed_to, deciders = array_remove(array[routed_to], null), is_unfollowed = true,
    watched = array_remove(array[person_of(requester_id), routed_to], null)
where status = 'PENDING_APPROVAL';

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
