// The half of the upgrade that needs the key: it encrypts the SCIM rows that an older release left in the clear.

import { type Queryable, selectAll } from "../db/database.js";
import { SealError } from "../runtime/secrets.js";
import { readSettings } from "../runtime/settings.js";
import { type Keyring, openKeyring } from "./keyring.js";
import { encryptDocument, encryptLine } from "./scim.js";

const ROWS_AT_ONCE = 500;

interface ClearRow {
  id: number;
  sourceId: number;
  resourceId: string | null;
  content: string;
}

/** The keyring, once every SCIM row is encrypted with it. Whatever reads such rows gets its keys here. */
export async function openScimKeyring(db: Queryable, settings = readSettings()): Promise<Keyring> {
  const keys = await openKeyring(db, settings);
  for (let rows = await readClearRows(db, 0); rows.length > 0; ) {
    await encryptRows(db, keys, rows);
    rows = await readClearRows(db, (rows.at(-1) as ClearRow).id);
  }
  return keys;
}

/** For any command, so that the first one after an upgrade does it. One that lacks the key leaves it to the next. */
export async function encryptClearScim(db: Queryable): Promise<void> {
  if ((await selectAll(db, "select from clear_scim limit 1")).length === 0) return;
  await openScimKeyring(db).catch((error) => {
    if (!(error instanceof SealError)) throw error;
  });
}

function readClearRows(db: Queryable, after: number): Promise<ClearRow[]> {
  return selectAll<ClearRow>(
    db,
    `select id, source_id as "sourceId", resource_id as "resourceId", content
     from clear_scim
     where id > $1
     order by id
     limit $2`,
    [after, ROWS_AT_ONCE],
  );
}

/**
 * One statement, so an interruption loses nothing. Only the process that deletes a row writes its ciphertext,
 * so a slower one cannot undo a push that has come since.
 */
async function encryptRows(db: Queryable, keys: Keyring, rows: ClearRow[]): Promise<void> {
  const done = rows.map(({ sourceId, resourceId, content }) =>
    resourceId
      ? encryptDocument(keys, resourceId, JSON.parse(content))
      : { encrypted: encryptLine(keys, sourceId, content), terms: [] },
  );
  await db.query(
    `with deleted as (
       delete from clear_scim
       where id = any (array(select id from clear_scim where id = any ($1) order by id for update))
       returning id, source_id, resource_id, push_id, held_provider_id
     ), taken as (
       select *
       from deleted
       join unnest($1::bigint[], $2::bytea[], $3::text[]) as given (id, encrypted, terms) using (id)
     ), resources as (
       update scim_resources r
       set encrypted = taken.encrypted, terms = taken.terms::bigint[]
       from taken
       where r.id = resource_id and r.encrypted is null
     ), waiting as (
       update pushes set encrypted = taken.encrypted from taken where pushes.id = push_id
     )
     update held_pushes held
     set encrypted = taken.encrypted
     from taken
     where (held.source_id, provider_id) = (taken.source_id, held_provider_id) and held.encrypted is null`,
    [rows.map(({ id }) => id), done.map(({ encrypted }) => encrypted), done.map(({ terms }) => `{${terms}}`)],
  );
}
