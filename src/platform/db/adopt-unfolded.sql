-- A database from before the first release lists thirty migrations. They came to the same schema as
-- 0001 to 0013, but for what follows. The columns that go served their own upgrades.

do $$
begin
  if exists (select from tenants where replayable_from is not null or isfinite(roles_from))
    or exists (select from runs where report is not null and summary is null)
    or exists (select from payloads where not is_encrypted and removed_for is null)
    or exists (select from fetched_pages where not is_encrypted)
    or exists (select from webhooks where not is_encrypted and body is not null)
  then
    raise feature_not_supported;
  end if;
end $$;

alter table tenants drop column replayable_from, drop column roles_from;
alter table payloads drop column is_encrypted;
alter table fetched_pages drop column is_encrypted;
alter table webhooks drop column is_encrypted;
alter table runs add column reason text, add column people_lost integer not null default 0;

alter table person_versions add column concurrent_job_codes text;
call open_to_erasure('person_versions', array[
  'name', 'given_name', 'family_name', 'email', 'pronouns', 'locale', 'pay_band', 'performance_flags',
  'dotted_line_manager', 'title', 'department', 'cost_center', 'location'
], '{recorded_to}');

-- A timer that is overdue derives the history again from there, which fills that column.
update tenants
set next_change_at = '0001-01-01'
where id in (
  select tenant_id
  from runs
  join claims on claims.run_id = runs.id
  where status = 'published' and concat(records, history) like '%"jobCode"%"jobCode"%'
);

create or replace function is_erasing() returns boolean
language sql
return exists (
  select
  from erasures
  where erased_in = pg_current_xact_id() and erased_at >= date_trunc('milliseconds', transaction_timestamp())
);
