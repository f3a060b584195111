-- Erasing a person is the one exception to "history is only added to". It can change words, and no time or link.

create table erasures (
  id integer primary key generated always as identity,
  tenant_id integer not null references tenants,
  person_id uuid not null unique references persons,
  run_id integer not null references runs,
  -- A row with a later hire date is a rehire.
  last_hire_date date not null,
  erased_at timestamptz not null,
  erased_in xid8 not null default pg_current_xact_id()
);

create index on erasures (erased_in);
create index on erasures (tenant_id);
call keep_unchanged('erasures');

-- Keyed hashes of their ids, names and emails, by which a feed's rows are known and left out.
create table erasure_marks (
  erasure_id integer not null references erasures,
  mark text not null,
  primary key (erasure_id, mark)
);

-- The time is asked too, because a server that a backup is restored to uses the same transaction ids again.
create function is_erasing() returns boolean
language sql
return exists (
  select
  from erasures
  where erased_in = pg_current_xact_id() and erased_at >= date_trunc('milliseconds', transaction_timestamp())
);

create function guard_erasure() returns trigger
language plpgsql as $$
begin
  if not exists (
    select from audit_entries where tenant_id = new.tenant_id and run_id = new.run_id and action = 'erase' and at >= now()
  ) then
    call refuse('an erasure must be in the audit trail');
  end if;
  return null;
end $$;

create constraint trigger erasure_is_audited
after insert on erasures deferrable initially deferred
for each row execute function guard_erasure();

-- Call it again after `keep_history`, which closes every column.
create procedure open_to_erasure(target regclass, words text[], others_free text[] default '{}')
language plpgsql as $$
declare
  fixed_columns text := (
    select string_agg(quote_ident(attname), ', ')
    from pg_attribute
    where attrelid = target and attnum > 0 and not attisdropped and attname <> all (words || others_free)
  );
begin
  execute format($ddl$
    create or replace trigger never_rewritten
    before update of %2$s or delete or truncate on %1$s
    for each statement execute function refuse_rewrite();

    create or replace trigger changed_only_by_erasure
    before update of %3$s on %1$s
    for each statement when (not is_erasing()) execute function refuse_rewrite();
  $ddl$, target, fixed_columns, array_to_string(words, ', '));
end $$;

call open_to_erasure('person_versions', array[
  'name', 'given_name', 'family_name', 'email', 'pronouns', 'locale', 'pay_band', 'performance_flags',
  'dotted_line_manager', 'title', 'department', 'cost_center', 'location'
], '{recorded_to}');
call open_to_erasure('graph_versions', '{subject, object, attributes}', '{recorded_to}');
call open_to_erasure('audit_entries', '{actor, reason, details}');
call open_to_erasure('event_batches', '{data}');
call open_to_erasure('person_labels', '{worker_id}');

create or replace trigger history_is_superseded_once
after update on person_versions referencing old table as earlier new table as superseded
for each statement when (not is_erasing()) execute function guard_superseding();

create or replace trigger history_is_superseded_once
after update on graph_versions referencing old table as earlier new table as superseded
for each statement when (not is_erasing()) execute function guard_superseding();

create trigger erasure_supersedes_nothing
before update of recorded_to on person_versions
for each statement when (is_erasing()) execute function refuse_rewrite();

create trigger erasure_supersedes_nothing
before update of recorded_to on graph_versions
for each statement when (is_erasing()) execute function refuse_rewrite();

create trigger keeps_its_name
before update of name on payloads
for each statement when (not is_erasing()) execute function refuse_rewrite();

create or replace trigger first_id_is_kept
before update of worker_id on persons
for each row when (not is_erasing()) execute function guard_renaming();
