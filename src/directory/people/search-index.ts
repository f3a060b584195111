// See the migration that makes `search_index`.

import { crc32 } from "node:zlib";
import type { Database, Queryable, Transaction } from "../../platform/db/database.js";
import { inTransaction, selectColumn, selectTuples } from "../../platform/db/database.js";
import { plainLettersOf } from "../../platform/db/search-pattern.js";

const GRAM_LETTERS = 3;
/** Search checks those in the queue one by one, so a few can wait there. */
const LEAST_INDEXED = 100;
const MOST_QUEUED = 1000;
const INDEXED_AT_ONCE = 2000;

/** Of each run of letters that is long enough. */
export function gramsIn(tenantId: number, words: readonly string[]): number[] {
  const grams = words
    .map(plainLettersOf)
    .flatMap((letters) =>
      letters.slice(GRAM_LETTERS - 1).map((_, at) => letters.slice(at, at + GRAM_LETTERS).join("")),
    );
  return grams.map((gram) => crc32(gram, tenantId) | 0);
}

export function gramOfStart(tenantId: number, word: string, letters = GRAM_LETTERS): number {
  return crc32(` ${plainLettersOf(word).slice(0, letters).join("")}`, tenantId) | 0;
}

/** Undefined is everyone. */
export async function queueForSearch(
  tx: Transaction,
  tenantId: number,
  people: string[] | undefined,
): Promise<void> {
  await tx.query("insert into search_queue (tenant_id, person_ids) values ($1, $2)", [tenantId, people]);
}

/** Those whom the index may not know as they are. Undefined if they are too many for it to be of use. */
export async function listQueued(db: Queryable, tenantId: number): Promise<string[] | undefined> {
  const sql = "select person_ids[:$2] from search_queue where tenant_id = $1 limit $2";
  const queued = (await selectTuples<[string[] | null]>(db, sql, [tenantId, MOST_QUEUED])).flat(2);
  return queued.length < MOST_QUEUED && !queued.includes(null) ? (queued as string[]) : undefined;
}

export function listTenantsToIndex(db: Queryable): Promise<number[]> {
  const sql =
    "select tenant_id from search_queue group by 1 having sum(coalesce(cardinality(person_ids), $1)) >= $1";
  return selectColumn<number>(db, sql, [LEAST_INDEXED]);
}

/** It takes no lock on the tenant: whoever changes meanwhile is queued again. */
export async function indexQueued(
  database: Database,
  tenantId: number,
  betweenBatches?: () => Promise<void>,
): Promise<void> {
  while (await inTransaction(database, (tx) => indexNext(tx, tenantId))) await betweenBatches?.();
  // Each search would otherwise read all that is pending.
  await database.query("select gin_clean_pending_list('search_index_grams')");
}

async function indexNext(tx: Transaction, tenantId: number): Promise<boolean> {
  await tx.query("select pg_advisory_xact_lock(hashtext('orgline search'), $1)", [tenantId]);
  const taken = await selectTuples<[string[] | null]>(
    tx,
    `delete from search_queue
     where id in (
       select id
       from (
         select id, sum(cardinality(person_ids)) over (order by id) - cardinality(person_ids) as before
         from search_queue
         where tenant_id = $1
       ) as queued
       where coalesce(before, 0) < $2
     )
     returning person_ids`,
    [tenantId, INDEXED_AT_ONCE],
  );
  const people = taken.flat(2);
  await (people.includes(null) ? queueEveryone(tx, tenantId) : renewGrams(tx, tenantId, people as string[]));
  return taken.length > 0;
}

/** By name, so that the first matches which the index gives are the first by name too. */
async function queueEveryone(tx: Transaction, tenantId: number): Promise<void> {
  await tx.query(
    `insert into search_queue (tenant_id, person_ids)
     select $1, array_agg(person_id order by place)
     from (
       select person_id, row_number() over (order by min(name)) as place
       from person_versions
       where tenant_id = $1
       group by person_id
     ) as person
     group by (place - 1) / $2
     order by (place - 1) / $2`,
    [tenantId, INDEXED_AT_ONCE],
  );
}

export async function renewGrams(tx: Transaction, tenantId: number, people: string[]): Promise<void> {
  const texts = await selectTuples<[string, string | null, string | null]>(
    tx,
    `select id, names, others
     from unnest($2::uuid[]) as id, lateral (
       select string_agg(name, ' ') as names, string_agg(concat_ws(' ', email, title), ' ') as others
       from person_versions
       where tenant_id = $1 and person_id = id
     ) as version`,
    [tenantId, [...new Set(people)]],
  );
  const grams = texts.map(([, names, others]) => {
    const [ofName, rest] = [wordsIn(names), wordsIn(others)];
    const starts = ofName.flatMap((word) =>
      [1, 2, GRAM_LETTERS].map((letters) => gramOfStart(tenantId, word, letters)),
    );
    return `{${[...new Set([...starts, ...gramsIn(tenantId, [...ofName, ...rest])])]}}`;
  });
  await tx.query(
    `insert into search_index (person_id, grams)
     select id, grams::integer[] from unnest($1::uuid[], $2::text[]) as person (id, grams)
     on conflict (person_id) do update set grams = excluded.grams where search_index.grams <> excluded.grams`,
    [texts.map(([id]) => id), grams],
  );
}

function wordsIn(text: string | null): string[] {
  return [...new Set(text?.match(/\S+/g))];
}
