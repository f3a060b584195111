-- History is only added to. The one change that a version allows is to be superseded, now.
-- Queries over transition tables use EXECUTE: a plan cached for one row is ruinous for a million.

-- Unlike a join, this costs the same however many other tenants there are.
create function are_persons_of(tenant integer, ids uuid[]) returns boolean
language plpgsql set enable_seqscan = off set enable_bitmapscan = off as $$
declare
  known bigint := (select count(*) from persons where id = any (ids) and tenant_id = tenant);
begin
  -- Ids seldom repeat, and counting the distinct ones costs more than finding them.
  return known = cardinality(ids) or known = (select count(distinct id) from unnest(ids) as id);
end $$;

-- The argument names the column that, with person_id, says what a version is a version of.
create function guard_new_versions() returns trigger
language plpgsql set jit = off as $$
declare
  batch record;
  overlapping boolean;
begin
  for batch in execute $query$
    select tenant_id,
           min(recorded_from) >= date_trunc('milliseconds', transaction_timestamp())
             and max(recorded_from) <= clock_timestamp()
             and count(recorded_to) = 0 as recorded_now,
           array_agg(person_id) as people
    from added
    group by tenant_id
  $query$ loop
    if not batch.recorded_now then
      call refuse('a version is recorded at the time of its transaction: history is never rewritten');
    elsif not are_persons_of(batch.tenant_id, array_remove(batch.people, system_person())) then
      call refuse(format('a row of %s names nobody in its tenant', tg_table_name));
    end if;
    call lock_tenants(array[batch.tenant_id]);

    -- A unique index keeps open versions apart. Any other must overlap only itself.
    execute format($query$
      select exists (
        select
        from added
        where tenant_id = $1
          and (valid_to is not null or valid_from < (select max(valid_to) from %1$I where tenant_id = $1))
          and 1 < (
            select count(*)
            from %1$I
            where %2$I = added.%2$I and person_id = added.person_id and recorded_to is null
              and tstzrange(valid_from, valid_to) && tstzrange(added.valid_from, added.valid_to)
          )
      )
    $query$, tg_table_name, tg_argv[0]) into overlapping using batch.tenant_id;
    if overlapping then
      call refuse(format('two rows of %s would be valid for one person at one time', tg_table_name));
    end if;
  end loop;
  return null;
end $$;

create function guard_superseding() returns trigger
language plpgsql as $$
declare
  tenants integer[] := array(select distinct tenant_id from superseded);
begin
  if exists (select from earlier where recorded_to is not null) or exists (
    select from superseded
    where recorded_to not between date_trunc('milliseconds', transaction_timestamp()) and clock_timestamp()
  ) then
    call refuse('a version is superseded once, at the time of its transaction: history is never rewritten');
  end if;
  call lock_tenants(tenants);
  return null;
end $$;

-- Call it again after adding a column to the table.
create procedure keep_history(target regclass, scope_column text)
language plpgsql as $$
declare
  fixed_columns text := (
    select string_agg(quote_ident(attname), ', ')
    from pg_attribute
    where attrelid = target and attnum > 0 and not attisdropped and attname <> 'recorded_to'
  );
begin
  execute format($ddl$
    create or replace trigger never_rewritten
    before update of %2$s or delete or truncate on %1$s
    for each statement execute function refuse_rewrite();

    create or replace trigger history_is_added_to
    after insert on %1$s referencing new table as added
    for each statement execute function guard_new_versions(%3$L);

    create or replace trigger history_is_superseded_once
    after update on %1$s referencing old table as earlier new table as superseded
    for each statement execute function guard_superseding();
  $ddl$, target, fixed_columns, scope_column);
end $$;

call keep_history('person_versions', 'tenant_id');
call keep_history('manages_versions', 'tenant_id');
call keep_history('membership_versions', 'sa_id');
