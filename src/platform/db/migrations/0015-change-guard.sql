-- One guard for every kind of mass change.

-- What a run changed about each person, or would have. Those of published runs are summed for 24 hours.
-- Those of a held run are what its approval covers, and those of a rejected one must not come again.
create table run_changes (
  run_id integer not null,
  source_id integer not null,
  person_id uuid not null,
  -- A field, or a change of access such as `removed`.
  kind text not null,
  -- 16 bits of a digest of the new value.
  checksum integer not null,
  -- Of a removal: the person keeps their access until a later date.
  is_ahead boolean not null default false,
  -- Null while the run is held or rejected.
  published_at timestamptz
);
create index run_changes_of_run on run_changes (run_id, person_id);
create index run_changes_of_day on run_changes (source_id, published_at) where published_at is not null;
create index runs_stopped on runs (source_id) where status in ('held', 'rejected', 'undone');

-- A finding that already holds a run shows the people whom it would remove.
insert into run_changes (run_id, source_id, person_id, kind, checksum)
select runs.id, runs.source_id, persons.id, 'removed', -1
from findings
join runs on runs.id = held_run_id
cross join jsonb_array_elements_text(details -> 'workers') as named (key)
join sources on sources.tenant_id = findings.tenant_id and sources.name = split_part(key, ':', 1)
join persons on persons.source_id = sources.id and worker_id = substr(key, strpos(key, ':') + 1)
where findings.state <> 'closed';

alter table runs drop column people_lost;
drop index runs_removals, runs_unattended;

-- Pushes of any kind can now be held. A `withheld` run stands for all that are held of its source.
alter table held_removals rename to held_pushes;
alter table runs drop constraint runs_delivery_check;
update runs
set delivery = case when status in ('held', 'rejected') then 'withheld' else 'push' end
where delivery = 'removal';
alter table runs
  add constraint runs_delivery_check check (delivery in ('file', 'pull', 'push', 'withheld', 'pages', 'records')),
  -- The provider's ids of the users in its payload that were held back from it.
  add column withheld_ids text[];

alter table source_alerts add column blocked_told_at timestamptz;
