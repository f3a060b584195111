create table tokens (
  id integer primary key generated always as identity,
  -- Null for the installation's own admin.
  tenant_id integer references tenants,
  role text not null check (role in ('viewer', 'operator', 'admin', 'scim', 'installation')),
  -- The source that a SCIM token pushes to.
  source_id integer references sources,
  name text not null,
  -- SHA-256. A token is 256 random bits, so a slow hash would add nothing.
  hash bytea not null unique,
  created_by text not null,
  created_at timestamptz not null default clock_timestamp(),
  revoked_by text,
  revoked_at timestamptz,
  check ((tenant_id is null) = (role = 'installation')),
  check ((source_id is not null) = (role = 'scim'))
);

-- Making or revoking a token is audited, and is no run.
alter table audit_entries alter column run_id drop not null;
