alter table sources
  drop constraint sources_role_check,
  add constraint sources_role_check check (role in ('hris', 'idp', 'login'));

-- `early` is a log-in from before another source's listing of the person begins.
alter table identity_links
  drop constraint identity_links_kind_check,
  add constraint identity_links_kind_check check (kind in ('same', 'distinct', 'previous', 'early'));

-- Log-ins that were started and are yet to end. Ids are kept as their SHA-256.
create table pending_logins (
  source_id integer not null references sources on delete cascade,
  id bytea not null,
  expires_at timestamptz not null,
  primary key (source_id, id)
);
create index on pending_logins (source_id, expires_at);

-- Each is kept for as long as it would otherwise be accepted.
create table used_assertions (
  source_id integer not null references sources on delete cascade,
  id bytea not null,
  expires_at timestamptz not null,
  primary key (source_id, id)
);
create index on used_assertions (source_id, expires_at);

-- A digest of what each person's last log-in said, and the event that took it to the inbox.
create table last_logins (
  source_id integer not null references sources on delete cascade,
  worker_id text not null,
  digest bytea not null,
  event_id text not null,
  primary key (source_id, worker_id)
);
