import { nameKey } from "../../../mappings/managers/names.js";
import type { Directory, PersonKey } from "../../engine/verify/directory.js";
import { selectTuples } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import type { Instant } from "../../platform/time/instant.js";
import type { Ground } from "./neighbours.js";

/** Someone with whom a namesake under the same manager would look like one person. */
export interface Bearer {
  name: string;
  hireDate: string | undefined;
  manager: PersonKey;
}

type Links = Pick<Directory, "people" | "managers">;

export function bearerIn({ people, managers }: Links, key: PersonKey): Bearer | undefined {
  const { name, hireDate, status } = people.get(key) ?? {};
  const manager = managers.get(key);
  return name && manager && status !== "terminated" ? { name, hireDate, manager } : undefined;
}

/**
 * The UUIDs of those among some aliases who are published with a bearer's name, under the bearer's manager,
 * and with no other hire date. Teams are searched and not names, because a common name has thousands of bearers.
 */
export async function findNamesakes(
  { tx, tenantId }: Ground,
  aliasIds: string[],
  bearersUnder: ReadonlyMap<string, Bearer[]>,
  now: Instant,
): Promise<string[]> {
  const isPresent = `
    tenant_id = $1 and person_id = person.id and recorded_to is null
    and tstzrange(valid_from, valid_to) @> $3::timestamptz`;
  const teammates = await selectTuples<[string, string, string, string | null]>(
    tx,
    `select person.id, manager_id, name, hire_date
     from (
       select distinct coalesce((select person_id from joined_persons where alias_id = id), id) as id
       from unnest($2::uuid[]) as id
     ) as person,
     lateral (select name, hire_date from person_versions where ${isPresent} and name is not null offset 0) as record,
     lateral (select manager_id from manages_versions where ${isPresent} offset 0) as link`,
    [tenantId, aliasIds, timestampOf(now)],
  );
  return teammates
    .filter(([, managerId, name, hireDate]) =>
      bearersUnder
        .get(managerId)
        ?.some(
          (bearer) => isSameOrMissing(bearer.hireDate, hireDate) && nameKey(bearer.name) === nameKey(name),
        ),
    )
    .map(([id]) => id);
}

function isSameOrMissing(one: string | undefined, other: string | null): boolean {
  return !one || !other || one === other;
}
