alter table sources
  -- How long it may bring no news before a person is told. Null if none is expected.
  add column quiet_after interval,
  -- Silence before this does not count.
  add column expected_since timestamptz,
  -- While it is paused: the mode that it had, and whether a command paused it rather than its file.
  add column resume_mode text check (resume_mode in ('live', 'dry_run')),
  add column paused_by_hand boolean not null default false,
  add column removed_at timestamptz;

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

-- A dry run has shown it. It stays in the outbox until its source goes live.
alter table pushes add column previewed boolean not null default false;
create index pushes_to_preview on pushes (source_id, id) where not previewed;

create index runs_ended on runs (source_id, finished_at);
create index runs_skipped on runs (source_id) where status = 'skipped';
