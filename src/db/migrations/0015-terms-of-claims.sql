-- Finds the people whom a small change can reach, so that the rest of the tenant need not be read.
-- A term is the hash of something that an alias has ever been listed with. Terms are only added,
-- and may collide: a look-up gives too many people, never too few.
create table claim_terms (
  term integer not null,
  person_id uuid not null,
  primary key (term, person_id)
);

-- A run's terms are added by the next small run, so a load pays nothing for them.
alter table runs add column has_terms boolean not null default false;
create index runs_without_terms on runs (source_id) where status = 'published' and not has_terms;

create index identity_links_alias on identity_links (alias, tenant_id) where recorded_to is null;
create index identity_links_other on identity_links (other, tenant_id) where recorded_to is null;
