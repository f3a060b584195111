-- What providers have pushed, as they expect to read it back. These tables are written at each
-- request, so they have no foreign keys, whose checks would all lock the one row of the source.
create table scim_resources (
  source_id integer not null,
  type text not null check (type in ('User', 'Group')),
  id uuid primary key,
  -- The order of a list, which must hold from one page to the next.
  position bigint not null generated always as identity,
  -- The userName or a group's displayName, folded.
  name_key text collate "C" not null,
  external_id text collate "C",
  -- Without id, meta, members and groups.
  document jsonb not null,
  -- The document as filters compare it.
  folded jsonb not null,
  version integer not null default 1,
  created_at timestamptz not null,
  modified_at timestamptz not null,
  constraint scim_resources_name unique (name_key, source_id, type)
);

create index scim_resources_external_id on scim_resources (external_id, source_id, type);

-- The condition always holds, and only a query that repeats it can use the index. During a first
-- import there are no statistics, and the planner would take this index to look up one name.
create index scim_resources_list on scim_resources (source_id, type, position) where position > 0;

create table scim_members (
  group_id uuid not null,
  -- A provider may list a member before it sends them.
  member text collate "C" not null,
  -- The rest of the entry, such as its display.
  extra jsonb not null,
  primary key (group_id, member)
);

create index scim_members_member on scim_members (member);

-- The outbox: one line of a SCIM journal for each write, made in the transaction of that write.
create table pushes (
  id bigint primary key generated always as identity,
  source_id integer not null,
  line text not null,
  at timestamptz not null default clock_timestamp()
);

create index pushes_source on pushes (source_id, id);
