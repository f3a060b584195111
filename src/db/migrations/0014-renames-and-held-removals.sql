-- A worker id follows the provider's attributes. A payload from before this time cannot move it back.
alter table provider_ids add column captured_at timestamptz not null default '-infinity';

-- A person may be given another worker id, once a label keeps what they went by from the start.
create or replace trigger never_rewritten
before update of id, tenant_id, source_id or delete or truncate on persons
for each statement execute function refuse_rewrite();

create index person_labels_person on person_labels (person_id, recorded_from);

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

-- The journal lines of the pushed removals that wait for an operator.
create table held_removals (
  source_id integer not null references sources,
  provider_id text not null,
  line text not null,
  primary key (source_id, provider_id)
);
