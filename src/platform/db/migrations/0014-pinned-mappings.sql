-- A source keeps its mapping: all that its first published sync was given or detected.
alter table sources add column pin jsonb;

-- A run's request is now only what it was given. This says that it was a whole mapping file.
alter table runs drop column keeps_mapping;
alter table runs add column replaces_rules boolean not null default false;

-- The mapping that states how a run of release 1.0.0 read its payload.
create function mapping_as_read(request jsonb, layout jsonb) returns jsonb
language sql immutable as $$
  select case when layout ->> 'format' in ('SCIM', 'Records') then request else
    (request - 'encoding')
    || coalesce(layout -> 'rewrites', '{}')
    || jsonb_strip_nulls(jsonb_build_object(
      'preset', layout -> 'preset',
      'dateOrder', layout -> 'dateOrder',
      'statuses', layout -> 'statuses',
      'managerBy', case when layout -> 'columns' ? 'manager' then layout -> 'managerBy' end,
      -- It is named there even where it was guessed: "CSV, Windows-1252, commas".
      'encoding', case
        when layout ->> 'format' like 'CSV, %' then nullif(lower(split_part(layout ->> 'format', ', ', 2)), 'utf-8')
        else request ->> 'encoding'
      end
    ))
    || jsonb_build_object(
      'columns',
      coalesce(request -> 'columns', '{}') || case
        -- The personal address only stood in for a column that was not there.
        when layout #>> '{columns,email}' = request ->> 'personalEmail' then (layout -> 'columns') - 'email'
        else layout -> 'columns'
      end
    )
  end
$$;

-- The fields for which each source has values in force. A blank column must not count as one that was lost.
create temporary table filled_fields on commit drop as
select sources.id as source_id, jsonb_agg(field) as fields
from sources, jsonb_object_keys(layout -> 'columns') field
where exists (
  select
  from runs
  join claims on claims.run_id = runs.id and superseded_by is null and not absent
  where runs.source_id = sources.id and status = 'published'
    and strpos(coalesce(records, history), format('"%s":', field)) > 0
)
group by sources.id;

update runs
set staging = staging || jsonb_build_object('pin', jsonb_build_object(
  'mapping', mapping_as_read(request, staging -> 'layout'),
  'filled', (
    select coalesce(jsonb_agg(field), '[]')
    from filled_fields, jsonb_array_elements_text(fields) field
    where filled_fields.source_id = runs.source_id and staging #> '{layout,columns}' ? field
  )
))
where staging ? 'layout';

-- Each source is pinned as its last full sync read it, or if it had none, as its first partial one was told to.
update sources
set pin = last.pin
from (
  select distinct on (source_id) source_id, delivery,
         case when kind = 'full' then staging -> 'pin' else jsonb_build_object(
           'mapping', (staging #> '{pin,mapping}') - 'managerBy' || request - 'encoding' || jsonb_build_object(
             'columns',
             jsonb_strip_nulls(
               coalesce(request -> 'columns', '{}') || jsonb_build_object('id', staging #> '{layout,columns,id}')
             )
           ),
           'filled', '[]'::jsonb
         ) end as pin
  from runs
  where status = 'published' and staging ? 'pin' and (kind = 'full' or delivery in ('file', 'pages'))
  order by source_id, kind = 'full' desc, case when kind = 'full' then finished_at end desc, id
) last
where last.source_id = sources.id and last.delivery in ('file', 'pages');

-- A source file that was given after that run was to apply from the next one. Its sensitive columns always do.
update sources
set pin = jsonb_set(
  pin,
  '{mapping}',
  case
    when waits then (pin -> 'mapping') - outdated || (config -> 'mapping')
    else pin -> 'mapping'
  end || jsonb_build_object(
    'columns',
    case when waits then (pin #> '{mapping,columns}') || stated else sensitive || (pin #> '{mapping,columns}') end
  )
)
from (
  select id, stated,
         jsonb_strip_nulls(
           jsonb_build_object('payBand', stated -> 'payBand', 'performanceFlags', stated -> 'performanceFlags')
         ) as sensitive,
         case when stated -> 'manager' <> pin #> '{mapping,columns,manager}' then 'managerBy' else '' end as outdated,
         (
           select min(decision.id)
           from runs decision
           where decision.tenant_id = sources.tenant_id and kind = 'decision' and status = 'published'
             and request ->> 'source' = sources.name and request #> '{config,mapping}' = config -> 'mapping'
         ) > (
           select max(id) from runs where source_id = sources.id and kind = 'full' and status = 'published'
         ) as waits
  from sources, coalesce(config #> '{mapping,columns}', '{}') stated
  where pin is not null and config -> 'mapping' <> 'null'
) configured
where configured.id = sources.id;

-- A run that can still be published keeps the encoding that was guessed for it. It was given the source
-- file's mapping unless it had another, and giving that again must not undo a later edit.
update runs
set request = case when request = sources.config -> 'mapping' then '{}' else request end || case
  when staging #>> '{layout,format}' like 'CSV, %'
    and staging #> '{pin,mapping,encoding}' is distinct from sources.pin #> '{mapping,encoding}'
    then jsonb_build_object('encoding', coalesce(staging #>> '{pin,mapping,encoding}', 'utf-8'))
  else '{}'
end
from sources
where sources.id = runs.source_id and kind in ('full', 'incremental') and delivery in ('file', 'pages')
  and status <> 'published';

drop function mapping_as_read;
alter table sources drop column layout;
