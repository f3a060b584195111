-- What is under review, and what operators have decided.

create table findings (
  tenant_id integer not null references tenants,
  number integer not null,
  fingerprint text not null,
  state text not null check (state in ('open', 'dismissed', 'closed')),
  code text not null,
  details jsonb not null,
  -- 0 for one that holds a run, 1 for any other error, and 2 for a warning.
  urgency smallint not null,
  -- Those whom it names, and those who wait below them.
  people integer not null,
  -- The run that a churn_spike holds.
  held_run_id integer references runs,
  opened_at timestamptz not null default clock_timestamp(),
  -- Until then, the next push may well mend the finding, so operators are not told of it.
  listed_from timestamptz not null default '-infinity',
  -- When a finding that holds something was last opened, until an alert has told of it.
  untold_since timestamptz,
  primary key (tenant_id, number),
  unique (tenant_id, fingerprint)
);
create index findings_untold on findings (tenant_id) where state = 'open' and untold_since is not null;
create index findings_queue on findings (tenant_id, state, urgency, (-people), number);
-- A held run or a warning can name everyone, and holds nobody's link.
create index findings_of_people on findings using gin ((details -> 'workers')) with (fastupdate = off)
  where urgency = 1 and state <> 'closed';

-- Links that are unsound for part of their time, and so are held for all of it.
create table link_holds (
  tenant_id integer primary key references tenants,
  holds json not null
);

-- Claims by the source "manual". Their actor and reason are those of the run.
create table overrides (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  run_id integer not null references runs,
  worker text not null,
  kind text not null check (
    kind in ('manager', 'root', 'row', 'value', 'seat', 'seat_root', 'removal', 'owner', 'parent')
  ),
  field text,
  sa text,
  value text not null,
  against text not null,
  valid_from timestamptz not null,
  -- When it was withdrawn or replaced.
  valid_to timestamptz,
  -- When the verifier found it spent. A back-dated change can move this.
  ended_at timestamptz,
  ended_by integer references runs,
  ended_how text check (ended_how in ('agreed', 'overruled', 'lapsed', 'replaced', 'withdrawn'))
);
create index on overrides (tenant_id) where ended_by is null;
create index on overrides (tenant_id);
create index overrides_of_worker on overrides (worker, tenant_id);
create index overrides_to_manager on overrides (value, tenant_id) where kind in ('manager', 'seat');
create index overrides_in_sa on overrides (sa, tenant_id) where sa is not null;
create index overrides_for_all on overrides (tenant_id) where kind in ('root', 'seat_root') or field = 'role';

-- A row for each time that one of these counts changed.
create table count_history (
  tenant_id integer not null references tenants,
  at timestamptz not null,
  members integer not null,
  errors integer not null,
  warnings integer not null,
  primary key (tenant_id, at)
);
