-- Role limits hold a promotion too, and count guests. What an approval grants, or a review revokes, is a row of its own.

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

alter table team_entries add column approval_id integer references approvals;

-- An exclusion, a membership by hand and those of approvals each have a row, and each ends by itself.
drop index team_entries_present;
create unique index team_entries_present on team_entries (person_id, team_id, kind, coalesce(approval_id, 0))
where recorded_to is null;

-- The rows of one approval or review may overlap those of another, and those that were stated by hand.
alter table graph_versions
  add column approval_id integer references approvals,
  add column campaign_id integer references campaigns;

alter table graph_versions disable trigger history_is_superseded_once;
update graph_versions
set approval_id = approvals.id
from approvals
where type = 'role_assignment' and not is_ended and approvals.tenant_id = graph_versions.tenant_id
  and object = role and captured_at = decided_at
  and subject = any (aliases_of(person_of(requester_id))::text[]);
alter table graph_versions enable trigger history_is_superseded_once;

create trigger keeps_its_origin
before update of approval_id, campaign_id on graph_versions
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
      and (approval_id, campaign_id) is not distinct from (new.approval_id, new.campaign_id)
      and recorded_to is null and tstzrange(valid_from, valid_to) && tstzrange(new.valid_from, new.valid_to)
  ) then
    call refuse('two rows of graph_versions would be valid for one record at one time');
  end if;
  return new;
end $$;

-- A revocation left no row where nothing else gave the access at that moment, so a later sync could give it back.
-- Those that no admin has overruled since get one now.
insert into team_entries (team_id, person_id, kind, run_id, recorded_from)
select distinct on (team_id, person_of(person_id))
       team_id, person_of(person_id), 'excluded', decided_in, date_trunc('milliseconds', now())
from campaign_items as item
join campaigns on campaigns.id = campaign_id
join teams on teams.id = team_id and deleted_at is null
where verdict = 'revoked' and not exists (
  select from team_entries
  where team_id = teams.id and person_id = any (aliases_of(person_of(item.person_id)))
    and coalesce(recorded_to, 'infinity') > decided_at
);

insert into graph_versions (
  tenant_id, type, subject, object, attributes, is_ended, source_id, run_id, captured_at, valid_from, recorded_from,
  campaign_id
)
select distinct on (campaigns.tenant_id, campaigns.role, person_of(person_id))
       campaigns.tenant_id, 'role_assignment', person_of(person_id), campaigns.role, '{}', true, sources.id,
       decided_in, decided_at, date_trunc('milliseconds', now()), date_trunc('milliseconds', now()), campaign_id
from campaign_items as item
join campaigns on campaigns.id = campaign_id and campaigns.role is not null
join sources on sources.tenant_id = campaigns.tenant_id and sources.name = 'manual'
where verdict = 'revoked' and not exists (
  select from graph_versions
  where tenant_id = campaigns.tenant_id and type = 'role_assignment' and object = campaigns.role
    and subject = any (aliases_of(person_of(item.person_id))::text[]) and not is_ended and captured_at > decided_at
);
