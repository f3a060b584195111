-- Finds people by any part of a name, an email or a title. A gram is the hash of three letters that a person has
-- ever had in one, or of the start of a word of their name. A look-up gives too many people, never too few.
create table search_index (
  person_id uuid primary key,
  grams integer[] not null
);

create index search_index_grams on search_index using gin (grams);

-- Those whose row is out of date. A worker takes them, so a load pays nothing for the index.
create table search_queue (
  id bigint primary key generated always as identity,
  tenant_id integer not null,
  -- Null is everyone.
  person_ids uuid[]
);

create index on search_queue (tenant_id, id);

insert into search_queue (tenant_id) select id from tenants where tally is not null;
