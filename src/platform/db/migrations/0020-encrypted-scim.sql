-- SCIM resources and pushes are encrypted with the data key.

-- A migration has no key. What is in the clear waits here for the first process that has one, which encrypts
-- it and deletes it in one statement. Until then, the row that it belongs to has a null in `encrypted`.
create table clear_scim (
  id bigint primary key generated always as identity,
  source_id integer not null,
  -- One of these three says which row it belongs to.
  resource_id uuid,
  push_id bigint,
  held_provider_id text,
  content text not null
);

lock table scim_resources, pushes, held_pushes;

insert into clear_scim (source_id, resource_id, content) select source_id, id, document::text from scim_resources;
insert into clear_scim (source_id, push_id, content) select source_id, id, line from pushes;
insert into clear_scim (source_id, held_provider_id, content) select source_id, provider_id, line from held_pushes;

alter table scim_resources
  -- Without id, meta, members and groups.
  add column encrypted bytea,
  -- Keyed hashes of the values by which providers look a user up.
  add column terms bigint[] not null default '{}',
  add column active boolean,
  -- Of a group. Its members show it, and it is a part of their versions.
  add column group_name text;

update scim_resources
set active = case document ->> 'active' when 'true' then true when 'false' then false end,
    group_name = case type when 'Group' then document ->> 'displayName' end,
    document = '{}',
    folded = '{}';

alter table scim_resources drop column document, drop column folded;

-- With fastupdate, each look-up during a first import would read all the entries that are still pending.
create index scim_resources_terms on scim_resources using gin (terms) with (fastupdate = off);

alter table pushes drop column line, add column encrypted bytea;
alter table held_pushes drop column line, add column encrypted bytea;

-- Activities trust only the database ----------------------------------------------------------------

-- The clock by which timers, schedules, escalations, retention and retries fall due. Tests of timers replace it.
create function present_time(clock timestamptz default clock_timestamp()) returns timestamptz
language sql stable
return date_trunc('milliseconds', clock);

-- How many retries of its present step have started and not ended.
alter table runs add column retries integer not null default 0;
