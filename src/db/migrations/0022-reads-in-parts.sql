-- Lets a reader have a page of findings, one person or one run without reading all the rest.

alter table findings
  -- 0 for one that holds a run, 1 for any other error, and 2 for a warning.
  add column urgency smallint,
  -- Those whom it names, and those who wait below them.
  add column people integer;

update findings
set people = jsonb_array_length(details -> 'workers') + (details ->> 'waiting')::integer,
    urgency = case
      when code = 'churn_spike' then 0
      when code in (
        'no_root', 'cycle', 'self_management', 'manager_not_found', 'multiple_roots', 'duplicate_id',
        'invalid_record', 'leaver_has_dependants'
      ) then 1
      else 2
    end;

alter table findings alter column urgency set not null, alter column people set not null;
create index findings_queue on findings (tenant_id, state, urgency, (-people), number);
-- A held run or a warning can name everyone, and holds nobody's link.
create index findings_of_people on findings using gin ((details -> 'workers')) with (fastupdate = off)
  where urgency = 1 and state <> 'closed';

alter table runs
  -- The report without its lists. Null for a run that ended before this column was there.
  add column summary jsonb,
  -- When its payload had been read.
  add column staged_at timestamptz,
  -- Why it failed, where a program can act on that.
  add column error_code text,
  -- Once it is published, the source keeps the way in which its file was read.
  add column keeps_mapping boolean not null default false,
  -- The digest of the changes that its dry run showed. It is published only if it has the same.
  add column previewed_as text;
create index runs_of_tenant on runs (tenant_id, id) where kind in ('full', 'incremental');

create index claims_of_worker on claims (worker_id);
create index event_batches_of_run on event_batches (run_id);
create index identity_links_ended on identity_links (tenant_id) where recorded_to is not null;
create index audit_entries_on_findings on audit_entries (tenant_id, (details ->> 'finding'))
  where details ->> 'finding' is not null;

-- A row for each time that one of these counts changed.
create table count_history (
  tenant_id integer not null references tenants,
  at timestamptz not null,
  members integer not null,
  errors integer not null,
  warnings integer not null,
  primary key (tenant_id, at)
);

-- The past is taken from the last report of each day. Pushes keep too little of theirs.
insert into count_history
select tenant_id, finished_at, (report -> 'counts' ->> 'published')::integer, errors, warnings
from (
  select distinct on (tenant_id, finished_at::date) tenant_id, finished_at, report
  from runs
  where status = 'published' and delivery in ('file', 'pull', 'pages') and report is not null
  order by tenant_id, finished_at::date, finished_at desc
) as last_of_day,
lateral (
  select count(*) filter (where finding ->> 'severity' = 'error') as errors,
         count(*) filter (where finding ->> 'severity' = 'warning') as warnings
  from json_array_elements(report -> 'findings') as finding
) as counted;
