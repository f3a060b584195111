-- A department's team that is empty in the branch goes to the SA with the most of its people. One that is in
-- use stays, since a move could give access.
with homes as (
  select version.tenant_id, department, accounts.id as sa_id,
         row_number() over (
           partition by version.tenant_id, department
           order by accounts.parent_id = 0 desc, count(*) desc, accounts.name collate "C"
         ) as rank
  from person_versions as version
  join membership_versions as membership using (tenant_id, person_id)
  join accounts on accounts.id = membership.sa_id
  where department is not null and home and not suspended
    and version.valid_to is null and version.recorded_to is null
    and membership.valid_to is null and membership.recorded_to is null
  group by version.tenant_id, department, accounts.id
)
update teams
set sa_id = homes.sa_id
from homes
join accounts as home on home.id = homes.sa_id and home.parent_id <> 0
join sources on sources.tenant_id = homes.tenant_id and sources.name = 'system'
where homes.rank = 1 and teams.source_id = sources.id and teams.provider_id = homes.department
  and teams.sa_id is null
  and not exists (select from team_grants where team_id = teams.id)
  and not exists (select from team_entries where team_id = teams.id);
