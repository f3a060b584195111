-- Entra can match users by an email address. With fastupdate, each look-up during a first import
-- would read all the entries that are still pending.
create index scim_resources_emails on scim_resources
  using gin (jsonb_path_query_array(folded, '$.emails[*].value') jsonb_path_ops)
  with (fastupdate = off);

-- What a team was called, for as long as it existed.
create table team_names (
  team_id integer not null references teams,
  name text not null,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create index team_names_team on team_names (team_id);

-- It holds no present members, so that a change of those is never drawn to it.
create index team_members_past on team_members (team_id, recorded_to) where recorded_to is not null;

-- When a team was made was not stored, so its first member stands for that.
insert into team_names (team_id, name, recorded_from, recorded_to)
select t.id, t.name, least(min(m.recorded_from), t.deleted_at, date_trunc('milliseconds', now())), t.deleted_at
from teams t
left join team_members m on m.team_id = t.id
group by t.id;
