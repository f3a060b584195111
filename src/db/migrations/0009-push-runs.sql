-- Pushes that end somebody's access go in runs of their own, so that holding those holds nothing else.
alter table runs add column delivery text not null default 'file'
  check (delivery in ('file', 'pull', 'push', 'removal'));

create index runs_removals on runs (source_id, finished_at) where delivery = 'removal';

-- A source that is pushed to has many small runs, and each asks for the complete ones.
create index runs_complete on runs (source_id, captured_at) where kind = 'full';

create index runs_unfinished on runs (source_id) where status = 'received';

-- The worker id under which a provider's resource was first read.
create table provider_ids (
  source_id integer not null references sources,
  provider_id text not null,
  worker_id text not null,
  primary key (source_id, provider_id)
);
