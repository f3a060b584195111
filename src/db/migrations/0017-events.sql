alter table tenants
  -- Events are numbered under the tenant's lock, so they are committed in order and with no gap.
  add column last_event bigint not null default 0,
  -- The recorded time of the latest publication. The next one waits for a later millisecond.
  add column published_at timestamptz;

-- A row stands for consecutive events of one type, from one publication.
create table event_batches (
  tenant_id integer not null references tenants,
  first_sequence bigint not null,
  last_sequence bigint not null,
  type text not null,
  run_id integer not null references runs,
  recorded_at timestamptz not null,
  -- The present as the last publication left it, and as this one does.
  valid_before timestamptz not null,
  valid_after timestamptz not null,
  -- One event for each. What it says is read from their versions, which never change.
  person_ids uuid[],
  -- Where they have or had memberships, which are found only by SA.
  sa_ids integer[],
  -- An event about anything else has a row of its own.
  data json,
  primary key (tenant_id, last_sequence),
  check ((person_ids is null) <> (data is null)),
  check (last_sequence - first_sequence + 1 = coalesce(cardinality(person_ids), 1))
);
call keep_unchanged('event_batches');

-- The members of teams whose worker id has changed since the last event. Each publication empties it.
create table renamed_members (
  source_id integer not null references sources,
  provider_id text not null,
  -- Null if the account had not been read yet.
  former_id text,
  primary key (source_id, provider_id)
);

create function note_renamed_member() returns trigger
language plpgsql as $$
begin
  insert into renamed_members
  select old.source_id, old.provider_id, old.worker_id
  from team_members
  join teams on teams.id = team_id and teams.source_id = old.source_id
  where team_members.provider_id = old.provider_id and recorded_to is null
  on conflict do nothing;
  return null;
end $$;

create trigger member_is_renamed
after update on provider_ids
for each row when (old.worker_id <> new.worker_id) execute function note_renamed_member();

-- For each statement, because a first pull adds everyone.
create function note_named_members() returns trigger
language plpgsql as $$
begin
  execute $query$
    insert into renamed_members
    select added.source_id, added.provider_id
    from added
    join team_members on team_members.provider_id = added.provider_id and recorded_to is null
    join teams on teams.id = team_id and teams.source_id = added.source_id
    on conflict do nothing
  $query$;
  return null;
end $$;

create trigger members_are_named
after insert on provider_ids referencing new table as added
for each statement execute function note_named_members();
