import { readdir, readFile } from "node:fs/promises";
import type { ClientBase, Pool } from "pg";
import { InputError } from "../errors.js";

const FOLDER = new URL("./migrations/", import.meta.url);
const OLDEST_SERVER_VERSION = 150_000;

/** Applies the migrations that the database lacks. Safe when several processes start at once. */
export async function migrate(database: Pool): Promise<void> {
  if (await isUpToDate(database)) return;

  const client = await database.connect();
  try {
    await client.query("begin isolation level read committed");
    await applyMigrations(client, await listMigrations());
    await client.query("commit");
    client.release();
  } catch (error) {
    // Closing the connection rolls back.
    client.release(true);
    throw error;
  }
}

/** Applies those that are missing, within the caller's transaction. */
export async function applyMigrations(tx: ClientBase, names: string[]): Promise<void> {
  await requireSuitableServer(tx);
  await tx.query("select pg_advisory_xact_lock(hashtext('orgline migrations'))");
  await tx.query(`
    create table if not exists orgline_migrations (
      name text primary key,
      applied_at timestamptz not null default now()
    )`);
  const applied = await listApplied(tx);
  await refuseNewer(applied, "The database");
  for (const name of names.filter((name) => !applied.includes(name))) {
    await tx.query(await readFile(new URL(name, FOLDER), "utf8"));
    await tx.query("insert into orgline_migrations (name) values ($1)", [name]);
  }
}

export async function isUpToDate(database: Pool): Promise<boolean> {
  return (await listApplied(database)).join() === (await listMigrations()).join();
}

export async function listMigrations(): Promise<string[]> {
  return (await readdir(FOLDER)).filter((name) => name.endsWith(".sql")).sort();
}

export async function listApplied(db: ClientBase | Pool): Promise<string[]> {
  // Not by `to_regclass`, whose cache can hide a table that was made while this waited for the lock.
  const ledger = await db.query(
    "select from pg_class where relname = 'orgline_migrations' and pg_table_is_visible(oid)",
  );
  if (ledger.rowCount === 0) return [];
  const { rows } = await db.query<{ name: string }>("select name from orgline_migrations");
  return rows.map((row) => row.name).sort();
}

/** `what` is the subject of the message. */
export async function refuseNewer(applied: string[], what: string): Promise<void> {
  const known = await listMigrations();
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown)
    throw new InputError(`${what} was written by a newer Orgline (migration ${unknown}). Upgrade this one.`);
}

export async function requireSuitableServer(db: ClientBase | Pool): Promise<void> {
  const { rows } = await db.query(`
    select current_setting('server_version_num')::integer as version,
           current_setting('server_encoding') as encoding,
           coalesce(has_schema_privilege(current_schema(), 'create'), false) as "mayCreate"`);
  const { version, encoding, mayCreate } = rows[0];
  if (version < OLDEST_SERVER_VERSION) {
    throw new InputError("DATABASE_URL names a PostgreSQL server older than 15. Use version 15 or later.");
  }
  if (encoding !== "UTF8") {
    throw new InputError(
      `DATABASE_URL names a database encoded in ${encoding}. Create one with ENCODING 'UTF8'.`,
    );
  }
  if (!mayCreate)
    throw new InputError(
      "The user of DATABASE_URL may not create tables. Make it the owner of the database.",
    );
}
