create table endpoints (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  name text not null,
  takes text not null check (takes in ('events', 'alerts')),
  format text not null check (format = 'json' or (format = 'slack' and takes = 'alerts')),
  -- Null for all.
  types text[],
  -- Both are sealed. The origin is all that is shown of the URL.
  url jsonb not null,
  secret jsonb not null,
  origin text not null,
  public_only boolean not null,
  created_by text not null,
  created_at timestamptz not null default clock_timestamp(),
  -- The number of the last event or alert that it took, or had no use for.
  position bigint not null,
  -- Each replay starts a new one. A delivery of an earlier round can write nothing here, and stops.
  round integer not null default 1,
  -- Until the later of these a workflow has it in hand, so workers need not start one.
  busy_until timestamptz,
  retry_at timestamptz,
  failing_since timestamptz,
  error text,
  disabled_at timestamptz
);
create index on endpoints (tenant_id);

create table alerts (
  tenant_id integer not null references tenants,
  -- From 1, with no gap.
  sequence bigint not null,
  id uuid not null default gen_random_uuid(),
  type text not null,
  raised_at timestamptz not null default clock_timestamp(),
  data json not null,
  primary key (tenant_id, sequence)
);

-- What was last told of a source.
create table source_alerts (
  source_id integer primary key references sources on delete cascade,
  is_failing boolean not null default false,
  quiet_since timestamptz,
  findings_told_at timestamptz
);

-- When a finding that holds something was last opened, until an alert has told of it.
alter table findings add column untold_since timestamptz;
create index findings_untold on findings (tenant_id) where state = 'open' and untold_since is not null;

-- Gives the run that opened a finding.
create index audit_entries_of_runs on audit_entries (tenant_id, at) where run_id is not null;

-- These give how a source's latest runs ended, however many it has had.
create index runs_with_news on runs (source_id, started_at)
  where status in ('published', 'dry_run', 'held', 'rejected', 'superseded');
create index runs_without_news on runs (source_id, status, started_at) where status in ('failed', 'skipped');
