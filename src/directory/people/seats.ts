import { selectAll, selectTuples } from "../../platform/db/database.js";
import { SYSTEM_PERSON } from "../persons/persons.js";
import { type NameKey, SORTED_NAME } from "./cards.js";
import { isSeen, timesOf, type Viewpoint } from "./viewpoint.js";

// Memberships, read a few at a time.

export interface Seat {
  personId: string;
  saId: number;
  sa: string;
  managerId: string | null;
  suspended: boolean;
  home: boolean;
}

const SEAT = `
  seat.person_id as "personId", seat.sa_id as "saId", account.name as sa, seat.manager_id as "managerId",
  seat.suspended, seat.home`;

/** Each one's seat in this SA, or else at home, or else any. Someone with none is left out. */
export async function findSeats(view: Viewpoint, ids: string[], sa?: string): Promise<Map<string, Seat>> {
  const seats = await selectAll<Seat>(
    view.tx,
    `select distinct on (seat.person_id) ${SEAT}
     from accounts as account
     cross join unnest($4::uuid[]) as wanted (id)
     cross join lateral (
       select *
       from membership_versions as seat
       where sa_id = account.id and person_id = wanted.id and ${isSeen("seat")}
       limit 1
     ) as seat
     where account.tenant_id = $3
     order by seat.person_id, account.name = $5 desc, seat.home desc, account.id`,
    [...timesOf(view), view.tenantId, ids, sa ?? ""],
  );
  return new Map(seats.map((seat) => [seat.personId, seat]));
}

/** The head of this SA, or else of the oldest that has one. */
export async function findHead(view: Viewpoint, sa?: string): Promise<Seat | undefined> {
  const [head] = await selectAll<Seat>(
    view.tx,
    `select ${SEAT}
     from accounts as account
     join membership_versions as seat on seat.sa_id = account.id
     where account.tenant_id = $3 and account.name = coalesce($4, account.name)
       and seat.manager_id is null and seat.person_id <> $5 and ${isSeen("seat")}
     order by account.id
     limit 1`,
    [...timesOf(view), view.tenantId, sa, SYSTEM_PERSON],
  );
  return head;
}

/** The most of a chain that is shown. */
export const LONGEST_CHAIN = 50;

/** From the top down to this seat, but no more than `most` of them. */
export function listChain(view: Viewpoint, { saId, personId }: Seat, most: number): Promise<Seat[]> {
  return selectAll<Seat>(
    view.tx,
    `with recursive chain as (
       select 0 as height, $3::integer as sa_id, null::uuid as person_id, $4::uuid as manager_id,
              false as suspended, false as home
       union all
       select height + 1, above.*
       from chain
       cross join lateral (
         select sa_id, person_id, manager_id, suspended, home
         from membership_versions as seat
         where sa_id = $3 and person_id = chain.manager_id and ${isSeen("seat")}
         limit 1
       ) as above
       where height < $5
     )
     select ${SEAT}
     from chain as seat
     join accounts as account on account.id = seat.sa_id
     where height > 0
     order by height desc`,
    [...timesOf(view), saId, personId, most],
  );
}

/** By name. */
export function listReports(
  view: Viewpoint,
  manager: Seat,
  { limit, after, among }: { limit?: number; after?: NameKey; among?: ReadonlySet<string> } = {},
): Promise<Seat[]> {
  return selectAll<Seat>(
    view.tx,
    `with report as materialized (
       select sa_id, person_id, manager_id, suspended, home
       from membership_versions as seat
       where manager_id = $4 and ${isSeen("seat")} and ($9::uuid[] is null or person_id = any ($9))
     )
     select ${SEAT}
     from report as seat
     join accounts as account on account.id = seat.sa_id
     cross join lateral (
       select ${SORTED_NAME} as name
       from person_versions as version
       where tenant_id = $3 and person_id = seat.person_id and ${isSeen("version")}
       limit 1
     ) as version
     where seat.sa_id = $5 and ($7::text is null or (version.name, seat.person_id) > ($7, $8))
     order by version.name, seat.person_id
     limit $6`,
    [
      ...timesOf(view),
      view.tenantId,
      manager.personId,
      manager.saId,
      limit,
      ...(after ?? [null, null]),
      among && [...among],
    ],
  );
}

/** How many report directly to each, by UUID. */
export async function countReports(view: Viewpoint, seats: Seat[]): Promise<Map<string, number>> {
  // The SA is compared outside the scan, or the planner may take its index and read all of it.
  const rows = await selectTuples<[string, number]>(
    view.tx,
    `select id, (
       select count(*) filter (where seat.sa_id = manager.sa_id)
       from membership_versions as seat
       where manager_id = id and ${isSeen("seat")}
     )
     from unnest($3::uuid[], $4::integer[]) as manager (id, sa_id)`,
    [...timesOf(view), seats.map(({ personId }) => personId), seats.map(({ saId }) => saId)],
  );
  return new Map(rows);
}

export function listSeatsOf(view: Viewpoint, personId: string): Promise<Seat[]> {
  return selectAll<Seat>(
    view.tx,
    `select ${SEAT}
     from accounts as account
     cross join lateral (
       select * from membership_versions as seat where sa_id = account.id and person_id = $4 and ${isSeen("seat")} limit 1
     ) as seat
     where account.tenant_id = $3
     order by seat.home desc, account.name collate "C"`,
    [...timesOf(view), view.tenantId, personId],
  );
}

/**
 * A lateral table of `sa_id`, `person_id` and `suspended`: a person's direct reports in all SAs. It is the step
 * of a walk down the tree, and "offset 0" keeps it on the index of managers.
 */
export function seatsUnder(personId: string): string {
  return `lateral (
    select sa_id, person_id, suspended
    from membership_versions as seat
    where manager_id = ${personId} and ${isSeen("seat")}
    offset 0
  )`;
}

/** In just this SA, or with none where they are at home. */
export async function findSeat(view: Viewpoint, personId: string, sa?: string): Promise<Seat | undefined> {
  const seat = (await findSeats(view, [personId], sa)).get(personId);
  return sa === undefined || seat?.sa === sa ? seat : undefined;
}
