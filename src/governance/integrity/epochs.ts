import type { Versions } from "./history.js";

/**
 * Cuts each person's recorded time into epochs, in each of which their versions cover the same valid
 * time. Gives an epoch, as `recorded`, once for each version that is believed as it begins.
 *
 * Most changes add versions for the very valid time of those that they supersede. These start no epoch,
 * so a person has few epochs however long their history is.
 */
function versionsByEpoch({ rows, scope }: Versions): string {
  return `
    with change (${scope}, person_id, moment, added, superseded) as (
      select ${scope}, person_id, recorded_from, valid, null
      from ${rows} as version
      union all
      select ${scope}, person_id, recorded_to, null, valid
      from ${rows} as version
      where recorded_to is not null
    ),
    epoch as (
      select ${scope}, person_id, moment as start,
             lead(moment) over (partition by ${scope}, person_id order by moment) as next_start
      from change
      group by ${scope}, person_id, moment
      having range_agg(added) is distinct from range_agg(superseded)
    )
    select ${scope}, person_id, version.valid, tstzrange(epoch.start, epoch.next_start) as recorded
    from epoch
    join ${rows} as version using (${scope}, person_id)
    where version.recorded @> epoch.start`;
}

/** The members for whom, at some point of both times, the person in a column has none of these versions. */
export function membersNotCoveredBy(versions: Versions, column: "person_id" | "manager_id"): string {
  const { scope } = versions;
  return `
    select member.person_id
    from member
    left join (
      select ${scope}, person_id, recorded, range_agg(valid) as valid
      from (${versionsByEpoch(versions)}) as version
      group by ${scope}, person_id, recorded
    ) as epoch
      on epoch.${scope} = member.${scope} and epoch.person_id = member.${column}
      and epoch.recorded && member.recorded and epoch.valid @> member.valid
    where member.${column} is not null
    group by member.sa_id, member.person_id, member.${column}, member.valid, member.recorded
    having not coalesce(range_agg(epoch.recorded) @> member.recorded, false)`;
}

/**
 * The people who ever had two of these versions at one time, found without comparing each with each.
 * Within an epoch new versions only take the place of old ones. So a person's first overlap is either
 * there as an epoch begins, or between versions that were recorded together.
 */
export function peopleWithOverlapping(versions: Versions): string {
  const overlapsAmong = (rows: string): string => `
    select person_id
    from (
      select person_id, valid, lag(valid) over believed_together as previous
      from ${rows} as version
      window believed_together as (partition by ${versions.scope}, person_id, lower(recorded) order by valid)
    ) as neighbours
    where valid && previous`;

  return `
    ${overlapsAmong(`(${versionsByEpoch(versions)})`)}
    union all
    ${overlapsAmong(versions.rows)}`;
}
