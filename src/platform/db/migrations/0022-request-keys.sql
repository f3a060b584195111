-- The requests that came with an Idempotency-Key, so that a repeat gets the first answer and does not act again.
create table request_keys (
  id bigint primary key generated always as identity,
  tenant_id integer not null references tenants on delete cascade,
  key_hash bytea not null,
  -- Of the caller, the address and the body. It is keyed with the Idempotency-Key, because a body can hold a secret.
  request_hash bytea not null,
  claimed_at timestamptz not null default now(),
  -- A request that starts a run is answered from that run.
  run_id integer references runs on delete cascade,
  workflow text,
  -- The answer to any other. It opens only with both the Idempotency-Key and the installation's key.
  answer jsonb,
  unique (tenant_id, key_hash)
);

-- A person's timeline looks up the run that made each correction.
create index runs_published_at on runs (tenant_id, recorded_at) where recorded_at is not null;
