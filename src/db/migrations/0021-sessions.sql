-- A browser that is signed in to the console. It has no rights of its own: those of its token, or those
-- that its OIDC source now gives it, are looked up at each request.
create table sessions (
  id integer primary key generated always as identity,
  hash bytea not null unique,
  expires_at timestamptz not null,
  token_id integer references tokens,
  source_id integer references sources,
  -- Who the source's provider said they are, and the person with that email, if there is one.
  provider_id text,
  email text,
  person_id uuid,
  check ((token_id is null) <> (source_id is null))
);
create index on sessions (expires_at);

alter table installation
  add column link_made_at timestamptz,
  -- Of the one-time sign-in link. Null once it is used.
  add column link_hash bytea;
