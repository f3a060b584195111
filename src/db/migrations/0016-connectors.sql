-- `pages` are a vendor's replies, and `records` are in Orgline's own shape.
alter table runs
  drop constraint runs_delivery_check,
  add constraint runs_delivery_check
    check (delivery in ('file', 'pull', 'push', 'removal', 'pages', 'records')),
  -- `skipped` is a fetch that found nothing new.
  drop constraint runs_status_check,
  add constraint runs_status_check check (
    status in ('received', 'published', 'dry_run', 'held', 'rejected', 'superseded', 'skipped', 'failed')
  ),
  -- What started it, if no person did.
  add column trigger text check (trigger in ('schedule', 'webhook')),
  -- The vendor's ids of the people to fetch, if it is not about everyone or about all changes.
  add column wanted text[],
  -- Where its fetch ended, in the connector's own terms.
  add column cursor text;

-- When its server last refused its credentials, unless they have worked or changed since.
alter table sources add column refused_at timestamptz;

create index runs_unattended on runs (source_id, finished_at) where kind = 'incremental' and trigger is not null;
create index runs_cursors on runs (source_id, id) where cursor is not null;

-- `target` is a digest of the settings that the page was fetched with.
alter table fetched_pages
  add column records integer not null default 0,
  add column target text not null default '';

-- What a connector must remember, such as a token that is replaced each time it is used.
create table vaults (
  source_id integer primary key references sources,
  sealed jsonb
);

create table webhooks (
  id bigint primary key generated always as identity,
  source_id integer not null references sources,
  received_at timestamptz not null default clock_timestamp(),
  -- As it was sent. That of records moves to their run's payload.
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
