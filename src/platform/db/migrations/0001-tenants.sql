-- The installation, its tenants and their sources, and what the other migrations build on.

create table installation (
  -- Names the Temporal task queue, so that installations can share a namespace.
  id uuid primary key default gen_random_uuid(),
  link_made_at timestamptz,
  -- Of the one-time sign-in link. Null once it is used.
  link_hash bytea,
  -- It is sealed by a key from outside the database, and made when it is first needed.
  data_key jsonb
);
insert into installation default values;

-- Each worker and server counts up here while it lives. All its connections carry the tag in their name.
-- Unlogged, because a crash of PostgreSQL ends those connections anyway.
create unlogged table pulses (
  tag text primary key,
  beats bigint not null default 0,
  beat_at timestamptz not null default now()
);

create table tenants (
  id integer primary key generated always as identity,
  name text not null unique,
  -- Every writer updates this row first, which puts a tenant's writers in single file.
  revision bigint not null default 0,

  time_zone text not null default 'UTC',
  -- Precedence and the default office, each with the instant from which it holds.
  rules jsonb not null default '[]',
  churn_limits jsonb not null default '{}',
  -- 0 is for ever.
  payload_days integer not null default 365,
  -- 0 is never.
  escalate_after_hours integer not null default 72,

  -- The last verdict's counts.
  tally jsonb,
  -- The instant that the findings, the tally and each sa_manager speak of, and when they next may change.
  settled_at timestamptz,
  next_change_at timestamptz,
  -- Some finding tells of one run, and goes with the next.
  has_passing_findings boolean not null default false,
  -- Events are numbered under the tenant's lock, so they are committed in order and with no gap.
  last_event bigint not null default 0,
  -- The recorded time of the latest publication. The next one waits for a later millisecond.
  published_at timestamptz,

  -- The two times at which the events of the graph last left it.
  graph_told_valid timestamptz not null default '-infinity',
  graph_told_recorded timestamptz not null default '-infinity',
  -- Nothing has changed that the graph's findings turn on.
  is_graph_checked boolean not null default false,
  -- When the workflow that ends assignments and removes old payloads is next needed, and whether it knows.
  duties_due_at timestamptz not null default now() + interval '1 day',
  have_duties_moved boolean not null default false
);

create table sources (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  name text not null,
  config jsonb,
  -- Null until it is configured, or told by the first file.
  role text check (role in ('hris', 'idp', 'login')),
  id_space text,
  -- The mapping's rules, each with the instant from which it holds.
  policies jsonb not null default '[]',
  -- These two come from the last published run.
  layout jsonb,
  last_run_id integer,
  -- When its server last refused its credentials, unless they have worked or changed since.
  refused_at timestamptz,
  -- How long it may bring no news before a person is told. Null if none is expected.
  quiet_after interval,
  -- Silence before this does not count.
  expected_since timestamptz,
  -- While it is paused: the mode that it had, and whether a command paused it rather than its file.
  resume_mode text check (resume_mode in ('live', 'dry_run')),
  paused_by_hand boolean not null default false,
  removed_at timestamptz,
  unique (tenant_id, name)
);

-- For all guards ----------------------------------------------------------------------------------

create procedure refuse(message text)
language plpgsql as $$
begin
  raise integrity_constraint_violation using message = message;
end $$;

create function refuse_rewrite() returns trigger
language plpgsql as $$
begin
  call refuse(format('%s on %s is refused: history is never rewritten', tg_op, tg_table_name));
  return null;
end $$;

-- An update and not a bare lock, so that a writer with an older snapshot fails instead of passing.
create procedure lock_tenants(ids integer[])
language sql as $$
  update tenants set revision = revision + 1 where id = any (ids)
$$;

create procedure keep_unchanged(target regclass)
language plpgsql as $$
begin
  execute format($ddl$
    create trigger never_rewritten
    before update or delete or truncate on %s
    for each statement execute function refuse_rewrite()
  $ddl$, target);
end $$;

-- Time --------------------------------------------------------------------------------------------

-- Milliseconds since 1970, with the ends of time as the largest that JavaScript has. Null is an open end.
create function instant_of(moment timestamptz) returns double precision
stable language sql
return least(greatest(round(date_part('epoch', coalesce(moment, 'infinity')) * 1000), -8.64e15), 8.64e15);

-- What a tenant's settings and sources were until a moment, so that what was known then reads the same.
create table superseded_settings (
  tenant_id integer not null references tenants,
  recorded_to timestamptz not null,
  time_zone text not null,
  rules jsonb not null,
  sources jsonb not null
);
create index on superseded_settings (tenant_id, recorded_to);
call keep_unchanged('superseded_settings');
