import { sourceAt, workerIdAt } from "../../directory/people/labels.js";
import { selectTuples } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { appendEvents, type Batch, type Publication } from "./append.js";
import { addToGroups, type Draft, type Group } from "./draft.js";
import type { EventType } from "./event.js";

/** Call it once the versions and the SAs are written. `relabelled` may go by other worker ids now. */
export async function announcePeople(
  publication: Publication,
  { present, movers, recoded, leavers }: Draft,
  relabelled: string[],
): Promise<void> {
  if (present.length + movers.length + recoded.length + leavers.length + relabelled.length === 0) return;
  const { tx, tenant } = publication;
  const sql = "select name, id from accounts where tenant_id = $1";
  const saIds = new Map(await selectTuples<[string, number]>(tx, sql, [tenant.id]));

  const renamed: Group[] = [];
  if (relabelled.length > 0) {
    const told = new Set(present.flatMap(({ personIds }) => personIds));
    for (const [personId, sas] of await loadRenamed(publication, relabelled, [...saIds.values()])) {
      if (!told.has(personId)) addToGroups(renamed, personId, sas);
    }
  }

  const batchesOf = (type: EventType, groups: Group[]): Batch[] =>
    groups.map(({ personIds, sas }) => ({
      type,
      personIds,
      saIds: sas.map((sa) => saIds.get(sa) as number),
    }));
  await appendEvents(publication, [
    ...batchesOf("person.updated", present.concat(renamed)),
    ...batchesOf("manager.changed", movers),
    ...batchesOf("role.changed", recoded),
    ...batchesOf("person.updated", leavers),
  ]);
}

/** The members who go by another worker id or source, and then the reports of the former. No version of either need have changed. */
function loadRenamed(
  { tx, tenant }: Publication,
  relabelled: string[],
  saIds: number[],
): Promise<[personId: string, sas: string[]][]> {
  const isPresent = "recorded_to is null and tstzrange(valid_from, valid_to) @> $3::timestamptz";
  return selectTuples<[string, string[]]>(
    tx,
    `with renamed as (
       select id
       from unnest($1::uuid[]) as person (id)
       where ${workerIdAt("person.id", "$4::timestamptz")} <> ${workerIdAt("person.id", "$4 - interval '1 ms'")}
     )
     select person_id, array_agg((select name from accounts where id = sa_id))
     from membership_versions
     where sa_id = any ($2) and ${isPresent}
       and person_id = any (array(
         select id from renamed
         union
         select id
         from unnest($1::uuid[]) as person (id)
         where ${sourceAt("person.id", "$4")} <> ${sourceAt("person.id", "$4 - interval '1 ms'")}
         union
         select person_id
         from membership_versions
         where manager_id = any (array(select id from renamed)) and ${isPresent}
       ))
     group by person_id
     order by person_id in (select id from renamed) desc, person_id`,
    [relabelled, saIds, timestampOf(tenant.now), tenant.recordedAt],
  );
}
