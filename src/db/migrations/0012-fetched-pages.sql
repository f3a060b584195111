-- What a pull has read so far. When it ends, well or badly, its pages become its run's payload.
create table fetched_pages (
  run_id integer not null references runs,
  -- From 0, with no gap. Of two attempts that overlap, only one can store the next page.
  position integer not null,
  bytes bytea not null,
  -- What a later attempt must know of this page to go on after it.
  bookmark jsonb not null,
  primary key (run_id, position)
);
-- They are soon deleted, so compressing them would gain nothing.
alter table fetched_pages alter column bytes set storage external;
