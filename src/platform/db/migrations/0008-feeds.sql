-- What each way of feeding keeps between runs.

-- SCIM --------------------------------------------------------------------------------------------

-- What providers have pushed, as they expect to read it back. These tables are written at each
-- request, so they have no foreign keys, whose checks would all lock the one row of the source.
create table scim_resources (
  source_id integer not null,
  type text not null check (type in ('User', 'Group')),
  id uuid primary key,
  -- The order of a list, which must hold from one page to the next.
  position bigint not null generated always as identity,
  -- The userName or a group's displayName, folded.
  name_key text collate "C" not null,
  external_id text collate "C",
  -- Without id, meta, members and groups.
  document jsonb not null,
  -- The document as filters compare it.
  folded jsonb not null,
  version integer not null default 1,
  created_at timestamptz not null,
  modified_at timestamptz not null,
  constraint scim_resources_name unique (name_key, source_id, type)
);

create index scim_resources_external_id on scim_resources (external_id, source_id, type);

-- Entra can match users by an email address. With fastupdate, each look-up during a first import
-- would read all the entries that are still pending.
create index scim_resources_emails on scim_resources
  using gin (jsonb_path_query_array(folded, '$.emails[*].value') jsonb_path_ops)
  with (fastupdate = off);

-- The condition always holds, and only a query that repeats it can use the index. During a first
-- import there are no statistics, and the planner would take this index to look up one name.
create index scim_resources_list on scim_resources (source_id, type, position) where position > 0;

create table scim_members (
  group_id uuid not null,
  -- A provider may list a member before it sends them.
  member text collate "C" not null,
  -- The rest of the entry, such as its display.
  extra jsonb not null,
  primary key (group_id, member)
);

create index scim_members_member on scim_members (member);

-- The outbox: one line of a SCIM journal for each write, made in the transaction of that write.
create table pushes (
  id bigint primary key generated always as identity,
  source_id integer not null,
  line text not null,
  at timestamptz not null default clock_timestamp(),
  -- A dry run has shown it. It stays in the outbox until its source goes live.
  previewed boolean not null default false
);

create index pushes_source on pushes (source_id, id);
create index pushes_to_preview on pushes (source_id, id) where not previewed;

-- The journal lines of the pushed removals that wait for an operator.
create table held_removals (
  source_id integer not null references sources,
  provider_id text not null,
  line text not null,
  primary key (source_id, provider_id)
);

-- The worker id under which a provider's resource is known.
create table provider_ids (
  source_id integer not null references sources,
  provider_id text not null,
  worker_id text not null,
  -- A worker id follows the provider's attributes. A payload from before this time cannot move it back.
  captured_at timestamptz not null default '-infinity',
  primary key (source_id, provider_id)
);
create index provider_ids_worker on provider_ids (worker_id);

-- Pulls and webhooks ------------------------------------------------------------------------------

-- What each source's Temporal Schedule should be, and what is owed to it.
create table schedules (
  source_id integer primary key references sources,
  -- Null once the source has no schedule any more.
  plan jsonb,
  -- Null if there is no such sync, and while the source is paused.
  full_due_at timestamptz,
  incremental_due_at timestamptz,
  -- Temporal has yet to be told while these two differ.
  version integer not null default 1,
  kept_version integer not null default 0,
  kept_at timestamptz not null default now()
);

-- What a connector must remember, such as a token that is replaced each time it is used.
create table vaults (
  source_id integer primary key references sources,
  sealed jsonb
);

create table webhooks (
  id bigint primary key generated always as identity,
  source_id integer not null references sources,
  received_at timestamptz not null default clock_timestamp(),
  -- As it was sent, and encrypted. That of records moves to their run's payload.
  body bytea,
  -- Records have the sender's id. A vendor's cue has none.
  event_id text,
  -- Whom a cue says to fetch. Null is everyone.
  wanted text[],
  run_id integer references runs,
  -- Put off after a fetch that failed.
  due_at timestamptz not null default now(),
  unique (source_id, event_id)
);
create index on webhooks (source_id) where run_id is null;
create index on webhooks (run_id);

-- When the sender stamped the latest record that gave a field, so that a late one cannot undo it.
create table field_times (
  source_id integer not null references sources,
  worker_id text not null,
  -- The record's effective date, or '' if it has none.
  dated text not null,
  field text not null,
  stamped_at timestamptz not null,
  primary key (source_id, worker_id, dated, field)
);

-- Log-ins -----------------------------------------------------------------------------------------

-- Log-ins that were started and are yet to end. Ids are kept as their SHA-256.
create table pending_logins (
  source_id integer not null references sources on delete cascade,
  id bytea not null,
  expires_at timestamptz not null,
  primary key (source_id, id)
);
create index on pending_logins (source_id, expires_at);

-- Each is kept for as long as it would otherwise be accepted.
create table used_assertions (
  source_id integer not null references sources on delete cascade,
  id bytea not null,
  expires_at timestamptz not null,
  primary key (source_id, id)
);
create index on used_assertions (source_id, expires_at);

-- A digest of what each person's last log-in said, and the event that took it to the inbox.
create table last_logins (
  source_id integer not null references sources on delete cascade,
  worker_id text not null,
  digest bytea not null,
  event_id text not null,
  primary key (source_id, worker_id)
);
