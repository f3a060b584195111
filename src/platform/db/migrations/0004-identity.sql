-- Who is who.

-- Which aliases, each written source:workerId, are one person, and which are not.
create table identity_links (
  id bigint primary key generated always as identity,
  tenant_id integer not null references tenants,
  run_id integer not null references runs,
  -- `early` is a log-in from before another source's listing of the person begins.
  kind text not null check (kind in ('same', 'distinct', 'previous', 'early')),
  alias text not null,
  other text not null,
  basis text not null check (basis in ('id', 'email', 'manual')),
  recorded_from timestamptz not null,
  recorded_to timestamptz
);
create index on identity_links (tenant_id);
create index identity_links_alias on identity_links (alias, tenant_id) where recorded_to is null;
create index identity_links_other on identity_links (other, tenant_id) where recorded_to is null;
create index identity_links_ended on identity_links (tenant_id) where recorded_to is not null;

-- The worker id that a person goes by, where that has not always been the first that they were seen under.
create table person_labels (
  tenant_id integer not null references tenants,
  person_id uuid not null references persons,
  worker_id text collate "C" not null,
  recorded_from timestamptz not null
);
create index on person_labels (tenant_id);
create index person_labels_person on person_labels (person_id, recorded_from);
call keep_unchanged('person_labels');

-- A person may be given another worker id, once a label keeps what they went by from the start.
create trigger never_rewritten
before update of id, tenant_id, source_id or delete or truncate on persons
for each statement execute function refuse_rewrite();

create function guard_renaming() returns trigger
language plpgsql as $$
begin
  if not exists (select from person_labels where person_id = old.id and recorded_from = '-infinity') then
    call refuse('a worker id is changed only after a label keeps the first: history is never rewritten');
  end if;
  return new;
end $$;

create trigger first_id_is_kept
before update of worker_id on persons
for each row execute function guard_renaming();

-- The UUIDs that lie idle, because their alias is one person with an older one. Other tables keep
-- the UUID that they were given, so a merge and its undoing rewrite none of them.
create table joined_persons (
  alias_id uuid primary key,
  person_id uuid not null
);

create index on joined_persons (person_id);

create function person_of(alias uuid) returns uuid
stable language plpgsql as $$
begin
  return coalesce((select person_id from joined_persons where alias_id = alias), alias);
end $$;

create function aliases_of(person uuid) returns uuid[]
stable language plpgsql as $$
begin
  return person || array(select alias_id from joined_persons where person_id = person);
end $$;

-- What someone was given by hand ends with their employment, and does not come back with a rehire.
create function has_left_since(tenant integer, alias uuid, since timestamptz, valid timestamptz, recorded timestamptz)
returns boolean
stable language plpgsql set enable_seqscan = off as $$
declare
  person uuid := person_of(alias);
begin
  return exists (
    select
    from (select * from person_versions where tenant_id = tenant and person_id = person offset 0) as version
    where status = 'terminated' and valid_from <= valid and coalesce(valid_to, 'infinity') > since
      and tstzrange(recorded_from, recorded_to) @> recorded
  );
end $$;
