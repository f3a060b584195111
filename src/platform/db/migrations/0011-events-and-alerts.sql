-- What other systems and people are told, and how far each has got.

-- A row stands for consecutive events of one type, from one publication.
create table event_batches (
  tenant_id integer not null references tenants,
  first_sequence bigint not null,
  last_sequence bigint not null,
  type text not null,
  run_id integer not null references runs,
  recorded_at timestamptz not null,
  -- The present as the last publication left it, and as this one does.
  valid_before timestamptz not null,
  valid_after timestamptz not null,
  -- One event for each. What it says is read from their versions, which never change.
  person_ids uuid[],
  -- Where they have or had memberships, which are found only by SA.
  sa_ids integer[],
  -- An event about anything else has a row of its own.
  data json,
  primary key (tenant_id, last_sequence),
  check ((person_ids is null) <> (data is null)),
  check (last_sequence - first_sequence + 1 = coalesce(cardinality(person_ids), 1))
);
create index event_batches_of_run on event_batches (run_id);
call keep_unchanged('event_batches');

create table endpoints (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  name text not null,
  takes text not null check (takes in ('events', 'alerts')),
  format text not null check (format = 'json' or (format = 'slack' and takes = 'alerts')),
  -- Null for all.
  types text[],
  -- The people with another residency tag are kept from it.
  region text,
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
