-- Who may use the API and the console.

create table tokens (
  id integer primary key generated always as identity,
  -- Null for the installation's own admin.
  tenant_id integer references tenants,
  role text not null check (role in ('member', 'viewer', 'operator', 'admin', 'scim', 'installation')),
  -- The source that a SCIM token pushes to.
  source_id integer references sources,
  -- The person for whom it stands.
  person_id uuid references persons,
  -- It opens sensitive values.
  has_clearance boolean not null default false,
  name text not null,
  -- SHA-256. A token is 256 random bits, so a slow hash would add nothing.
  hash bytea not null unique,
  created_by text not null,
  created_at timestamptz not null default clock_timestamp(),
  revoked_by text,
  revoked_at timestamptz,
  check ((tenant_id is null) = (role = 'installation')),
  check ((source_id is not null) = (role = 'scim')),
  check (role <> 'member' or person_id is not null)
);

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
