-- Who is who at the console, and the rules that make a termination hold.

-- Whom a provider's subject was found to be when it first signed in, and the addresses that it has used.
-- Both are keyed hashes, which outlast an erasure as its marks do, and keep that person out.
create table sign_ins (
  source_id integer not null references sources,
  -- A hash too, so that rows made under a lost key match nothing.
  issuer bytea not null,
  subject bytea not null,
  -- Empty where the address was somebody else's too.
  address bytea not null,
  -- Null for someone whom no feed listed.
  person_id uuid,
  signed_in_at timestamptz not null default clock_timestamp(),
  primary key (source_id, issuer, subject, address)
);
create index sign_ins_address on sign_ins (address);
create index sign_ins_person on sign_ins (person_id);
create index person_versions_email on person_versions (lower(email)) where email is not null;

-- These were opened on an address alone.
delete from sessions where source_id is not null;
alter table sessions
  add column opened_at timestamptz not null default clock_timestamp(),
  -- Nobody else has had the email, so it gives the role that is listed for it.
  add column owns_email boolean not null default false;

-- A termination by hand now lasts until a rehire, so it notes the first hire date that is one. It keeps the status
-- that it noted only where the published history rests on that: where it has ended, or is published to end.
with known as (
  select overrides.id, max(version.hire_date) + 1 as first_rehire,
         bool_or(
           version.status <> 'terminated' and version.recorded_to is null
           and coalesce(version.valid_to, 'infinity') > overrides.valid_from
         ) as is_back
  from overrides
  left join sources on sources.tenant_id = overrides.tenant_id and starts_with(worker, sources.name || ':')
  left join persons on persons.source_id = sources.id and persons.worker_id = substr(worker, length(sources.name) + 2)
  left join person_versions as version on version.tenant_id = overrides.tenant_id and person_id = person_of(persons.id)
  where field = 'status' and value = 'terminated'
  group by overrides.id
)
update overrides
set against = case when is_back or ended_by is not null or against like 'terminated%' then against || ' ' else '' end
  || 'hired before ' || to_char(greatest((valid_from at time zone 'UTC')::date, first_rehire), 'YYYY-MM-DD')
from known
where known.id = overrides.id;

-- The published past stays as release 1.0.0 derived it. The new rules start now, like a dated change of the
-- settings, in each tenant to which they can make a difference.
with affected as (
  select id, instant_of(starts_at) as starts, starts_at,
         coalesce(nullif(rules, '[]'), '[{"from": -8640000000000000, "value": {"precedence": {}}}]') as rules,
         jsonb_build_object('removed', array(
           select name from sources where tenant_id = tenants.id and removed_at is not null order by id
         )) as removed
  from tenants,
       date_trunc('milliseconds', greatest(now(), settled_at + interval '1 ms')) as starts_at
  where (select count(*) from sources where tenant_id = tenants.id and policies <> '[]') > 1
     or exists (select from sources where tenant_id = tenants.id and removed_at is not null and policies <> '[]')
     or exists (select from overrides where tenant_id = tenants.id and field = 'status' and value = 'terminated')
),
stored as (
  select id, (entry ->> 'from')::float8 as since, entry -> 'value' as value
  from affected, jsonb_array_elements(rules) as entry
),
split as (
  select id, since, value || case when since < starts then '{"isFirstRelease": true}' else removed end as value
  from stored join affected using (id)
  union all
  (
    select distinct on (id) id, starts, value || removed
    from stored join affected using (id)
    where since < starts and not exists (select from stored same where same.id = affected.id and same.since = starts)
    order by id, since desc
  )
)
update tenants
set rules = (select jsonb_agg(jsonb_build_object('from', since, 'value', value) order by since) from split where split.id = tenants.id),
    next_change_at = least(next_change_at, starts_at)
from affected
where affected.id = tenants.id;

-- A worker id is shown with its source, so a label has both.
alter table person_labels add column source_id integer references sources;
update person_labels as label
set source_id = (
  select persons.source_id
  from persons
  where persons.id = any (aliases_of(label.person_id))
  order by label.recorded_from <> '-infinity' and given_id_of(persons.worker_id) = label.worker_id desc,
           persons.id = label.person_id desc
  limit 1
);
alter table person_labels alter column source_id set not null;
call open_to_erasure('person_labels', '{worker_id}');
