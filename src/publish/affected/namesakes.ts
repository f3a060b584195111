import { isDeepStrictEqual } from "node:util";
import { nameKey } from "../../../mappings/managers/names.js";
import type { PersonKey } from "../../engine/verify/directory.js";
import { workersOf } from "../../engine/verify/finding.js";
import type { Verdict } from "../../engine/verify/verify.js";
import { aliasesOf } from "../../engine/verify/worker.js";
import { selectTuples, type Transaction } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import type { Instant } from "../../platform/time/instant.js";

/** Someone with whom a namesake under the same manager would look like one person. */
export interface Bearer {
  name: string;
  hireDate: string | undefined;
  manager: PersonKey;
  sources: string[];
}

/** Those whose name, hire date, team or sources change, and all who look alike: one more can join or break up their group. */
export function changedBearers(old: Verdict, next: Verdict): Bearer[] {
  const alike = new Set(
    workersOf([...old.findings, ...next.findings].filter(({ code }) => code === "possible_duplicate")),
  );
  return [...new Set([...old.workers.keys(), ...next.workers.keys()])].flatMap((key) => {
    const [before, after] = [bearerIn(old, key), bearerIn(next, key)];
    return isDeepStrictEqual(before, after) && !alike.has(key) ? [] : [before ?? [], after ?? []].flat();
  });
}

function bearerIn({ workers }: Verdict, key: PersonKey): Bearer | undefined {
  const worker = workers.get(key);
  if (!worker?.employed || !worker.name || !worker.manager) return undefined;
  const sources = aliasesOf(worker).map(({ claim }) => claim.source);
  return { name: worker.name, hireDate: worker.values?.hireDate, manager: worker.manager.key, sources };
}

/**
 * The UUIDs of those among some aliases who are published with a bearer's name, under the bearer's manager,
 * and with no other hire date. Teams are searched and not names, because a common name has thousands of bearers.
 */
export async function findNamesakes(
  tx: Transaction,
  tenantId: number,
  {
    others,
    bearersUnder,
    now,
  }: { others: string[]; bearersUnder: ReadonlyMap<string, Bearer[]>; now: Instant },
): Promise<string[]> {
  const isPresent = `
    tenant_id = $1 and person_id = person.id and recorded_to is null
    and tstzrange(valid_from, valid_to) @> $3::timestamptz`;
  const teammates = await selectTuples<[string, string | null, string, string | null]>(
    tx,
    `select person.id, manager_id, name, hire_date
     from (
       select distinct coalesce((select person_id from joined_persons where alias_id = id), id) as id
       from unnest($2::uuid[]) as id
     ) as person,
     lateral (select name, hire_date from person_versions where ${isPresent} and name is not null and status <> 'terminated' offset 0) as record,
     lateral (select (select manager_id from manages_versions where ${isPresent}) as manager_id) as link`,
    [tenantId, others, timestampOf(now)],
  );
  // Someone who waits has no link yet, so may be in any of the teams.
  const all = [...bearersUnder.values()].flat();
  return teammates
    .filter(([, managerId, name, hireDate]) =>
      (managerId ? bearersUnder.get(managerId) : all)?.some(
        (bearer) => isSameOrMissing(bearer.hireDate, hireDate) && nameKey(bearer.name) === nameKey(name),
      ),
    )
    .map(([id]) => id);
}

function isSameOrMissing(one: string | undefined, other: string | null): boolean {
  return !one || !other || one === other;
}
