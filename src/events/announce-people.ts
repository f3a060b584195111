import { selectTuples } from "../db/database.js";
import { timestampOf } from "../db/instants.js";
import type { Persons } from "../directory/persons.js";
import { appendEvents, type Batch, type Publication } from "./append.js";
import type { Changed, Changes } from "./changes.js";
import type { EventType } from "./event.js";
import { workerIdAt } from "./people-at.js";

/** So many ids fit in a row that PostgreSQL neither compresses nor moves out of line. */
const BATCH_SIZE = 100;

interface News {
  changes: Changes;
  persons: Persons;
  /** The UUIDs of those who may go by another worker id now. */
  relabelled: string[];
}

type Subject = [personId: string, saIds: number[]];

/** Call it once the versions and the SAs are written. */
export async function announcePeople(publication: Publication, news: News): Promise<void> {
  const { changes, persons, relabelled } = news;
  if (changes.present.length + changes.leavers.length + relabelled.length === 0) return;
  const { tx, tenant } = publication;
  const sql = "select name, id from accounts where tenant_id = $1";
  const saIds = new Map(await selectTuples<[string, number]>(tx, sql, [tenant.id]));
  const subjectOf = ({ key, sas }: Changed): Subject => [
    persons.idOf(key),
    sas.map((sa) => saIds.get(sa) as number),
  ];

  const present = changes.present.map(subjectOf);
  const renamed = await loadRenamed(publication, relabelled, [...saIds.values()]);
  if (renamed.size > 0) for (const [personId] of present) renamed.delete(personId);
  await appendEvents(publication, [
    ...batchesOf("person.updated", present.concat([...renamed])),
    ...batchesOf("manager.changed", changes.movers.map(subjectOf)),
    ...batchesOf("person.updated", changes.leavers.map(subjectOf)),
  ]);
}

/** The members who go by another worker id, and then their reports. No version of either need have changed. */
async function loadRenamed(
  { tx, tenant }: Publication,
  relabelled: string[],
  saIds: number[],
): Promise<Map<string, number[]>> {
  if (relabelled.length === 0) return new Map();
  const isPresent = "recorded_to is null and tstzrange(valid_from, valid_to) @> $3::timestamptz";
  const rows = await selectTuples<Subject>(
    tx,
    `with renamed as (
       select id
       from unnest($1::uuid[]) as person (id)
       where ${workerIdAt("person.id", "$4::timestamptz")} <> ${workerIdAt("person.id", "$4 - interval '1 ms'")}
     )
     select person_id, array_agg(sa_id)
     from membership_versions
     where sa_id = any ($2) and ${isPresent}
       and person_id = any (array(
         select id from renamed
         union
         select person_id
         from membership_versions
         where manager_id = any (array(select id from renamed)) and ${isPresent}
       ))
     group by person_id
     order by person_id in (select id from renamed) desc, person_id`,
    [relabelled, saIds, timestampOf(tenant.now), tenant.recordedAt],
  );
  return new Map(rows);
}

function batchesOf(type: EventType, subjects: Subject[]): Batch[] {
  const batches: Batch[] = [];
  for (let start = 0; start < subjects.length; start += BATCH_SIZE) {
    const some = subjects.slice(start, start + BATCH_SIZE);
    const saIds = [...new Set(some.flatMap(([, ids]) => ids))];
    batches.push({ type, personIds: some.map(([id]) => id), saIds });
  }
  return batches;
}
