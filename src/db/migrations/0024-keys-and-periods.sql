-- Raw payloads are encrypted and kept for a limited time, and requests do not wait for ever.

-- It is sealed by a key from outside the database, and made when it is first needed.
alter table installation add column data_key jsonb;

-- 0 is for ever. An upgrade is to remove nothing, so only new tenants get a limit.
alter table tenants add column payload_days integer not null default 0;
alter table tenants alter column payload_days set default 365;

-- 0 is never.
alter table tenants add column escalate_after_hours integer not null default 72;

alter table fetched_pages add column is_encrypted boolean not null default false;
alter table webhooks add column is_encrypted boolean not null default false;

alter table payloads
  -- A migration has no key, so a worker encrypts those that are there.
  add column is_encrypted boolean not null default false,
  -- Why its bytes are gone. Its name, size and checksum stay.
  add column removed_for text check (removed_for in ('retention', 'erasure', 'lost_key')),
  -- Of what is kept, once an erased person has been taken out of it.
  add column redacted_size bigint,
  add column redacted_sha256 text,
  -- The transaction that last changed one of these four.
  add column altered_in xid8;

create index payloads_kept on payloads (tenant_id, captured_at) where removed_for is null;
create index payloads_unencrypted on payloads (tenant_id) where not is_encrypted and removed_for is null;
create index runs_of_payload on runs (payload_id) where status in ('received', 'held');

create or replace trigger never_rewritten
before update of id, tenant_id, size, sha256, captured_at or delete or truncate on payloads
for each statement execute function refuse_rewrite();

create trigger keeps_its_name
before update of name on payloads
for each statement execute function refuse_rewrite();

create or replace trigger never_rewritten
before update or truncate on payload_chunks
for each statement execute function refuse_rewrite();

create function guard_removed_chunks() returns trigger
language plpgsql as $$
begin
  if exists (
    select
    from removed
    join payloads on payloads.id = removed.payload_id
    where altered_in is distinct from pg_current_xact_id()
  ) then
    call refuse('a payload loses its bytes only when its row says why: history is never rewritten');
  end if;
  return null;
end $$;

create trigger removal_is_noted
after delete on payload_chunks referencing old table as removed
for each statement execute function guard_removed_chunks();
