-- A manager's id is now looked for only in the sources that the mapping names. Release 1.0.0 looked in all of
-- them, so each source keeps those into which its published links led.
create temporary table manager_sources on commit drop as
with feeds as (
  select id, tenant_id, name, id_space, role, policies -> -1 #>> '{value,referenceField}' as field
  from sources
  where policies <> '[]'
),
others as (
  select own.id as source_id, own.field, other.id as other_id, other.name as other_name
  from feeds own
  join feeds other on other.tenant_id = own.tenant_id and other.id <> own.id
  where own.field <> 'email' and other.role is distinct from 'login' and (own.id_space = other.id_space) is not true
),
-- Each source, and those that share its ids.
mates as (
  select own.id as source_id, mate.id as mate_id
  from feeds own
  join feeds mate on mate.tenant_id = own.tenant_id and (mate.id = own.id or mate.id_space = own.id_space)
),
named as (
  select distinct runs.source_id, found[1]::jsonb #>> '{}' as reference
  from runs
  join claims on claims.run_id = runs.id and superseded_by is null,
  regexp_matches(coalesce(records, history), '"manager":("(?:[^"\\]|\\.)*")', 'g') found
  where status = 'published' and runs.source_id in (select source_id from others)
),
-- The managers whom another source lists.
managers as (
  select source_id, field, other_name, aliases, alias.worker_id
  from (
    select source_id, aliases_of(manager_id) as aliases
    from manages_versions
    where recorded_to is null and source_id in (select source_id from others)
    group by source_id, manager_id
  ) link
  join others using (source_id),
  lateral (select worker_id from persons where id = any (aliases) and persons.source_id = other_id) alias
),
reached as (
  select source_id, other_name
  from managers
  where field = 'id'
    and exists (select from named where named.source_id = managers.source_id and reference = managers.worker_id)
    and not exists (
      select
      from mates
      join persons on persons.source_id = mate_id and persons.worker_id = managers.worker_id
      where mates.source_id = managers.source_id
    )
  union
  select source_id, other_name
  from managers
  where field <> 'id' and not exists (
    select
    from mates
    join persons on persons.source_id = mate_id and persons.id = any (aliases)
    where mates.source_id = managers.source_id
  )
)
select source_id, '["self"]' || jsonb_agg(other_name order by other_name) as names
from reached
group by source_id;

update sources
set pin = jsonb_set(
  coalesce(
    pin,
    jsonb_build_object('mapping', coalesce(nullif(config -> 'mapping', 'null'), '{}'), 'filled', '[]'::jsonb)
  ),
  '{mapping,managerSource}',
  names
)
from manager_sources
where source_id = sources.id;

-- An undo goes back to the pin of an earlier run.
update runs
set staging = jsonb_set(staging, '{pin,mapping,managerSource}', names)
from manager_sources
where manager_sources.source_id = runs.source_id and staging ? 'pin';

-- Names and references are found by more terms than before. They are added when the index is next used.
update runs set has_terms = false where has_terms;
