/**
 * A query on `sources`: the finding by which one is blocked, if any. A held run blocks it until that run
 * is decided or replaced, whatever is published beside it. A rejected run does so until the source
 * publishes again, and only a complete sync makes up for a complete one.
 */
export const BLOCKAGE = `
  select findings.number as finding, findings.opened_at as since, stopped.id as run_id, stopped.status
  from runs as stopped
  join findings on findings.tenant_id = stopped.tenant_id and findings.held_run_id = stopped.id
  where stopped.source_id = sources.id and stopped.status in ('held', 'rejected') and findings.state <> 'closed'
    and (stopped.status = 'held' or not exists (
      select
      from runs as later
      where later.source_id = sources.id and later.finished_at > stopped.finished_at
        and later.status = 'published' and later.replay_of is null and later.kind in ('full', stopped.kind)
    ))
  order by stopped.status, findings.number
  limit 1`;
