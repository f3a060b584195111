-- Claims, policies and overrides get a valid time, so that a change can be dated back or ahead.

-- Milliseconds since 1970, with the ends of time as the largest that JavaScript has. Null is an open end.
create function instant_of(moment timestamptz) returns double precision
stable language sql
return least(greatest(round(date_part('epoch', coalesce(moment, 'infinity')) * 1000), -8.64e15), 8.64e15);

-- Dates are now read by the tenant's calendar alone, and not by the database's.
drop function moment_in;

alter table tenants
  drop column changed_from,
  drop column tally_expires_on,
  -- Precedence and the default office, each with the instant from which it holds.
  add column rules jsonb not null default '[]',
  add column churn_limits jsonb not null default '{}',
  -- The instant that the findings, the tally and each sa_manager speak of, and when they next may change.
  add column settled_at timestamptz,
  add column next_change_at timestamptz,
  -- Some finding tells of one run, and goes with the next.
  add column has_passing_findings boolean not null default false,
  -- History before this was not derived from dated claims, so the audit cannot replay it.
  add column replayable_from timestamptz;

alter table sources
  -- The mapping's rules, each with the instant from which it holds.
  add column policies jsonb not null default '[]',
  -- Null until it is configured, or told by the first file.
  add column role text check (role in ('hris', 'idp')),
  add column id_space text,
  add column config jsonb;

alter table runs
  drop constraint runs_kind_check,
  add constraint runs_kind_check check (kind in ('full', 'incremental', 'decision', 'timer')),
  -- When it was published: the recorded time of all that it wrote.
  add column recorded_at timestamptz;

-- A claim is all that a source says of a worker, over all of valid time. One that is a single
-- undated statement has only its records; any other has its history instead.
alter table claims
  alter column records drop not null,
  add column history text,
  -- When its last statement takes effect. The digest and the absence are those of that time on.
  add column settled_at timestamptz;

alter table overrides
  drop constraint overrides_kind_check,
  add constraint overrides_kind_check check (kind in ('manager', 'root', 'row', 'value')),
  add column field text,
  add column valid_from timestamptz,
  -- When it was withdrawn or replaced.
  add column valid_to timestamptz,
  -- When the verifier found it spent. A back-dated change can move this.
  add column ended_at timestamptz;
create index on overrides (tenant_id);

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

-- When the SA last kept its root only because no other could be chosen.
alter table accounts add column frozen_until timestamptz not null default '-infinity';

-- Links that are unsound for part of their time, and so are held for all of it.
create table link_holds (
  tenant_id integer primary key references tenants,
  holds json not null
);

-- Which aliases, each written source:workerId, are one person, and which are not.
create table identity_links (
  id bigint primary key generated always as identity,
  tenant_id integer not null references tenants,
  run_id integer not null references runs,
  kind text not null check (kind in ('same', 'distinct', 'previous')),
  alias text not null,
  other text not null,
  basis text not null check (basis in ('id', 'email', 'manual')),
  recorded_from timestamptz not null,
  recorded_to timestamptz
);
create index on identity_links (tenant_id);

-- The worker id that a person goes by, where that has not always been the first that they were seen under.
create table person_labels (
  tenant_id integer not null references tenants,
  person_id uuid not null references persons,
  worker_id text collate "C" not null,
  recorded_from timestamptz not null
);
create index on person_labels (tenant_id);
call keep_unchanged('person_labels');

-- What is already stored --------------------------------------------------------------------------

update runs set recorded_at = date_trunc('milliseconds', finished_at) where status = 'published';

update sources set policies = jsonb_build_array(jsonb_build_object('from', instant_of('-infinity'), 'value', policy))
where policy is not null;
update sources set role = 'hris' where policy is not null;
alter table sources drop column policy;

update overrides
set valid_from = (select captured_at from runs where id = run_id),
    ended_at = (select captured_at from runs where id = ended_by and ended_how not in ('replaced', 'withdrawn')),
    valid_to = (select captured_at from runs where id = ended_by and ended_how in ('replaced', 'withdrawn'));
alter table overrides alter column valid_from set not null;

update claims
set settled_at = (select coalesce(effective_at, captured_at) from runs where id = run_id);
alter table claims alter column settled_at set not null;

-- Each published claim becomes a statement of the rows that were in force. The next sync restates dated rows.
with statement as (
  select runs.source_id, worker_id, run_id, superseded_by,
         min(settled_at) over (partition by runs.source_id, worker_id order by run_id desc) as settled_at,
         absent,
         (
           select json_agg(record)
           from (
             select record, rank() over (
               partition by record ->> 'positionId'
               order by effective <= settled_at::date desc, effective desc
             )
             from json_array_elements(records::json) as record,
                  coalesce((record ->> 'effectiveDate')::date, '-infinity') as effective
           ) as ranked
           where rank = 1
         ) as in_force
  from claims
  join runs on runs.id = run_id
  where runs.status = 'published'
),
history as (
  select worker_id, run_id,
         json_agg(
           json_strip_nulls(json_build_object(
             'from', instant_of(settled_at), 'run', run_id, 'rows', in_force, 'absent', nullif(absent, false)
           ))
         ) over (partition by source_id, worker_id order by run_id) as statements
  from statement
)
update claims
set history = json_build_object('statements', statements, 'changedFrom', instant_of(settled_at))::text
from history
where history.worker_id = claims.worker_id and history.run_id = claims.run_id;

update claims set digest = '' where history is not null and records like '%"effectiveDate"%';

-- A run that is under way is read again, and each tenant's future is derived as soon as a worker runs.
update runs set staging = null where status = 'received';
update tenants
set settled_at = date_trunc('milliseconds', now()),
    next_change_at = date_trunc('milliseconds', now()),
    replayable_from = date_trunc('milliseconds', now())
where tally is not null;
