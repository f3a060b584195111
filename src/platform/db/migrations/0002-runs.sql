-- What was received, and what became of it.

create table payloads (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  name text not null,
  size bigint not null,
  sha256 text not null,
  captured_at timestamptz not null,
  -- Why its bytes are gone. Its name, size and checksum stay.
  removed_for text check (removed_for in ('retention', 'erasure', 'lost_key')),
  -- Of what is kept, once an erased person has been taken out of it.
  redacted_size bigint,
  redacted_sha256 text,
  -- The transaction that last changed one of these three.
  altered_in xid8
);
create index payloads_kept on payloads (tenant_id, captured_at) where removed_for is null;

create trigger never_rewritten
before update of id, tenant_id, size, sha256, captured_at or delete or truncate on payloads
for each statement execute function refuse_rewrite();

-- The bytes are encrypted.
create table payload_chunks (
  payload_id integer not null references payloads deferrable initially deferred,
  position integer not null,
  bytes bytea not null,
  primary key (payload_id, position)
);
-- Compressing them would cost more than the rest of the ingest.
alter table payload_chunks alter column bytes set storage external;

create trigger never_rewritten
before update or truncate on payload_chunks
for each statement execute function refuse_rewrite();

create function guard_removed_chunks() returns trigger
language plpgsql as $$
begin
  if exists (
    select
    from removed
    join payloads on payloads.id = removed.payload_id
    where altered_in is distinct from pg_current_xact_id()
  ) then
    call refuse('a payload loses its bytes only when its row says why: history is never rewritten');
  end if;
  return null;
end $$;

create trigger removal_is_noted
after delete on payload_chunks referencing old table as removed
for each statement execute function guard_removed_chunks();

-- A sync, a decision or a timer: whatever may lead to a publication.
create table runs (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  source_id integer not null references sources,
  kind text not null check (kind in ('full', 'incremental', 'decision', 'timer')),
  -- `pages` are a vendor's replies, and `records` are in Orgline's own shape. Pushes that end somebody's
  -- access go in a `removal` of their own, so that holding those holds nothing else.
  delivery text not null default 'file'
    check (delivery in ('file', 'pull', 'push', 'removal', 'pages', 'records')),
  -- `skipped` is a fetch that found nothing new.
  status text not null default 'received' check (
    status in ('received', 'published', 'dry_run', 'held', 'rejected', 'superseded', 'skipped', 'failed')
  ),

  -- The mapping of a sync, or what was decided and why.
  request jsonb not null,
  dry_run boolean not null,
  payload_id integer references payloads,
  replay_of integer references runs,
  actor text not null,
  -- Of a sync or a replay, for the audit trail.
  reason text,
  -- What started it, if no person did.
  trigger text check (trigger in ('schedule', 'webhook')),
  idempotency_key text,
  -- The vendor's ids of the people to fetch, if it is not about everyone or about all changes.
  wanted text[],
  -- Once it is published, the source keeps the way in which its file was read.
  keeps_mapping boolean not null default false,
  -- The digest of the changes that its dry run showed. It is published only if it has the same.
  previewed_as text,

  captured_at timestamptz not null,
  effective_at timestamptz,
  started_at timestamptz not null default clock_timestamp(),
  -- When its payload had been read.
  staged_at timestamptz,
  -- When it was published: the recorded time of all that it wrote.
  recorded_at timestamptz,
  finished_at timestamptz,

  -- Where its fetch ended, in the connector's own terms.
  cursor text,
  -- What the normalising step found, and which state of the source it compared with.
  staging jsonb,
  -- Its claims are in `claim_terms`. They are added later, so that a load pays nothing for them.
  has_terms boolean not null default false,
  report json,
  -- The report without its lists.
  summary jsonb,
  -- How many lose their access by it, at once or on a later date. The churn guard adds these up.
  people_lost integer not null default 0,
  error text,
  -- Why it failed, where a program can act on that.
  error_code text
);

create index on runs (source_id, captured_at);
create index runs_ended on runs (source_id, finished_at);
create index runs_of_tenant on runs (tenant_id, id) where kind in ('full', 'incremental');
create index runs_of_payload on runs (payload_id) where status in ('received', 'held');
create index runs_unfinished on runs (source_id) where status = 'received';
create index runs_skipped on runs (source_id) where status = 'skipped';
create index runs_cursors on runs (source_id, id) where cursor is not null;
create index runs_removals on runs (source_id, finished_at) where delivery = 'removal';
create index runs_unattended on runs (source_id, finished_at) where kind = 'incremental' and trigger is not null;
create index runs_without_terms on runs (source_id) where status = 'published' and not has_terms;

-- A source that is pushed to has many small runs, and each asks for the complete ones.
create index runs_complete on runs (source_id, captured_at) where kind = 'full';

-- These give how a source's latest runs ended, however many it has had.
create index runs_with_news on runs (source_id, started_at)
  where status in ('published', 'dry_run', 'held', 'rejected', 'superseded');
create index runs_without_news on runs (source_id, status, started_at) where status in ('failed', 'skipped');

-- A run that failed has changed nothing, so its key is free again.
create unique index runs_once on runs (tenant_id, idempotency_key)
  where idempotency_key is not null and status <> 'failed';

-- What a pull has read so far. When it ends, well or badly, its pages become its run's payload.
create table fetched_pages (
  run_id integer not null references runs,
  -- From 0, with no gap. Of two attempts that overlap, only one can store the next page.
  position integer not null,
  bytes bytea not null,
  -- What a later attempt must know of this page to go on after it.
  bookmark jsonb not null,
  records integer not null default 0,
  -- A digest of the settings that the page was fetched with.
  target text not null default '',
  primary key (run_id, position)
);
-- They are soon deleted, so compressing them would gain nothing.
alter table fetched_pages alter column bytes set storage external;

-- All that a source says of a worker, over all of valid time. A run stores only what differs from the
-- claims in force, which are those of published runs that nothing has superseded.
create table claims (
  run_id integer not null,
  worker_id text collate "C" not null,
  -- When its last statement takes effect. The digest and the absence are those of that time on.
  settled_at timestamptz not null,
  digest text not null,
  absent boolean not null,
  -- A single undated statement has only its records: JSON, kept as the very text that was digested.
  records text,
  -- Any other claim has its history instead.
  history text,
  superseded_by integer
);
create index on claims (run_id) where superseded_by is null;
create index claims_of_worker on claims (worker_id);

-- Where each worker stands in a run's file. Kept apart so that a re-sorted file changes no claim.
create table run_lines (
  run_id integer primary key references runs,
  lines text not null
);
alter table run_lines alter column lines set storage external;

create table audit_entries (
  id bigint primary key generated always as identity,
  tenant_id integer not null references tenants,
  -- Null for what is audited and is no run, such as making a token.
  run_id integer references runs,
  at timestamptz not null default clock_timestamp(),
  actor text not null,
  action text not null,
  reason text,
  details jsonb not null
);
create index on audit_entries (tenant_id, id);
create index audit_entries_on_findings on audit_entries (tenant_id, (details ->> 'finding'))
  where details ->> 'finding' is not null;
-- Gives the run that opened a finding.
create index audit_entries_of_runs on audit_entries (tenant_id, at) where run_id is not null;
call keep_unchanged('audit_entries');
