alter table person_versions
  add column pronouns text,
  add column locale text,
  add column country text,
  add column region text,
  -- The region that their data may not leave.
  add column residency text,
  -- The reference as the feed wrote it. Whom it means is worked out at each read.
  add column dotted_line_manager text,
  -- These two are encrypted.
  add column pay_band text,
  add column performance_flags text;

call keep_history('person_versions', 'tenant_id');

create index person_versions_dotted_line on person_versions (lower(dotted_line_manager collate "C"))
  where dotted_line_manager is not null;

-- Feeds could already claim dotted lines. A timer that is overdue derives the history again from there.
update tenants
set next_change_at = least(next_change_at, greatest(replayable_from, '0001-01-01'))
where id in (
  select tenant_id
  from runs
  join claims on claims.run_id = runs.id
  where status = 'published' and concat(records, history) like '%"dottedLineManager"%'
);
