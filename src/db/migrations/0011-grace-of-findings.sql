-- Until then, the next push may well mend the finding, so operators are not told of it.
alter table findings add column listed_from timestamptz not null default '-infinity';
