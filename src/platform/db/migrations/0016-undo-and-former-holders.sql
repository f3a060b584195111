-- A published run can be undone, and a worker id can pass to a new person.

alter table runs
  drop constraint runs_status_check,
  add constraint runs_status_check check (
    status in ('received', 'published', 'dry_run', 'held', 'rejected', 'superseded', 'skipped', 'failed', 'undone')
  ),
  -- The undo that took it back, for as long as that stands.
  add column undone_by integer references runs,
  -- Of an undo: the sync or the decision whose claims it withdrew or brought back.
  add column undo_origin integer references runs;

drop index runs_of_tenant;
create index runs_of_tenant on runs (tenant_id, id) where kind in ('full', 'incremental') or undo_origin is not null;
create index runs_undos on runs (source_id) where undo_origin is not null;

-- An undo asks for the superseded claims of a run too.
drop index claims_run_id_idx;
create index claims_of_run on claims (run_id, superseded_by);

-- Whoever had a worker id before its present holder is stored as "17 (former 52) ", with a space at the end.
create function given_id_of(worker_id text) returns text
immutable language sql
return regexp_replace(worker_id, ' \(former [0-9.]+\) $', '');

create index persons_former_holders on persons (source_id, given_id_of(worker_id)) where worker_id like '% ';

-- What someone was given by hand ends with their employment, and does not come back with a rehire.
-- Someone whom only an undone run had listed has no version, and counts as having left.
create or replace function has_left_since(
  tenant integer, alias uuid, since timestamptz, valid timestamptz, recorded timestamptz
) returns boolean
stable language plpgsql set enable_seqscan = off as $$
declare
  person uuid := person_of(alias);
begin
  return (
    select coalesce(bool_or(status = 'terminated' and valid_from <= valid and coalesce(valid_to, 'infinity') > since), true)
    from (select * from person_versions where tenant_id = tenant and person_id = person offset 0) as version
    where tstzrange(recorded_from, recorded_to) @> recorded
  );
end $$;
