create table teams (
  id integer primary key generated always as identity,
  source_id integer not null references sources,
  provider_id text not null,
  name text not null,
  deleted_at timestamptz,
  unique (source_id, provider_id)
);

create table team_members (
  team_id integer not null references teams,
  -- The provider's id of a user, or of a group that is nested in this one.
  provider_id text not null,
  recorded_from timestamptz not null,
  recorded_to timestamptz
);

create unique index team_members_present on team_members (team_id, provider_id) where recorded_to is null;
create index team_members_member on team_members (provider_id) where recorded_to is null;
