-- Role limits hold a promotion too, and count guests. What an approval grants is a row of its own.

-- The history that was published under earlier settings must stay what the claims give, so those are marked.
-- Each tenant's latest settings then start again, unmarked.
alter table role_settings add column is_lenient boolean not null default true;
alter table role_settings alter column is_lenient set default false;

insert into role_settings (tenant_id, run_id, valid_from, settings)
select distinct on (tenant_id) tenant_id, run_id,
       greatest(date_trunc('milliseconds', now()), settled_at + interval '1 millisecond'), role_settings.settings
from role_settings
join tenants on tenants.id = tenant_id
order by tenant_id, role_settings.id desc;

-- To these tenants that is a change which has fallen due, and so is the check of their guests' links.
update tenants
set next_change_at = least(next_change_at, greatest(date_trunc('milliseconds', now()), settled_at + interval '1 millisecond'))
where exists (select from person_versions where tenant_id = tenants.id and role is not null)
  and (id in (select tenant_id from role_settings) or id in (select tenant_id from overrides where kind = 'seat'));

alter table approvals
  -- The team that a request for a resource asks to join.
  add column team_id integer references teams,
  -- Its requester cancelled it, so it is never reopened.
  add column is_withdrawn boolean not null default false;

alter table team_entries
  add column approval_id integer references approvals,
  -- The approval lifted an exclusion, which returns if the approval is revoked.
  add column lifts_exclusion boolean not null default false;

drop index team_entries_present;
create unique index team_entries_present on team_entries (person_id, team_id, coalesce(approval_id, 0))
where recorded_to is null;

-- The rows of one approval may overlap those of another, and those that were stated by hand.
alter table graph_versions add column approval_id integer references approvals;

alter table graph_versions disable trigger history_is_superseded_once;
update graph_versions
set approval_id = approvals.id
from approvals
where type = 'role_assignment' and not is_ended and approvals.tenant_id = graph_versions.tenant_id
  and object = role and captured_at = decided_at
  and subject = any (aliases_of(person_of(requester_id))::text[]);
alter table graph_versions enable trigger history_is_superseded_once;

create trigger keeps_its_approval
before update of approval_id on graph_versions
for each statement execute function refuse_rewrite();

create or replace function guard_graph_version() returns trigger
language plpgsql as $$
begin
  call lock_tenants(array[new.tenant_id]);
  if new.recorded_to is not null
    or new.recorded_from not between date_trunc('milliseconds', transaction_timestamp()) and clock_timestamp()
  then
    call refuse('a version is recorded at the time of its transaction: history is never rewritten');
  end if;

  if exists (
    select
    from graph_versions
    where (tenant_id, type, subject, object) = (new.tenant_id, new.type, new.subject, new.object)
      and approval_id is not distinct from new.approval_id
      and recorded_to is null and tstzrange(valid_from, valid_to) && tstzrange(new.valid_from, new.valid_to)
  ) then
    call refuse('two rows of graph_versions would be valid for one record at one time');
  end if;
  return new;
end $$;
