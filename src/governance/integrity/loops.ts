import type { Versions } from "./history.js";

/**
 * The people who are in a loop of links that all hold at one point of both times.
 *
 * Each step doubles the distance that every link spans, and links drop out as they pass the top.
 * One that spans more than all the links there are can only be going round, and ends in the loop.
 */
export function peopleInLoopsOf({ rows, scope }: Versions): string {
  return `
    with recursive link as materialized (
      select ${scope}, person_id, manager_id, valid, multirange(recorded) as recorded
      from ${rows} as version
      where manager_id is not null
    ),
    leap (${scope}, person_id, manager_id, valid, recorded, span) as (
      select *, 1::bigint from link
      union all (
        with previous as materialized (
          select * from leap where span <= (select count(*) from link)
        ),
        -- In a loop everyone is reached from below. In a tree few are, and fewer at each step.
        reached as materialized (
          select distinct ${scope}, manager_id as person_id from previous
        ),
        doubled as (
          select low.${scope}, low.person_id, high.manager_id, low.span * 2 as span,
                 low.valid * high.valid as valid, low.recorded * high.recorded as recorded
          from reached
          join previous as low using (${scope}, person_id)
          join previous as high on high.${scope} = low.${scope} and high.person_id = low.manager_id
          where high.valid && low.valid and high.recorded && low.recorded
        )
        -- Unless its pieces are joined again, a leap splits at every change to a link that it spans.
        select ${scope}, person_id, manager_id, valid, range_agg(recorded), span
        from doubled
        group by ${scope}, person_id, manager_id, valid, span
      )
    )
    select manager_id from leap where span > (select count(*) from link)`;
}
