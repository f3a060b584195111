import { readdir, readFile } from "node:fs/promises";
import type { ClientBase } from "pg";
import { InputError } from "../errors.js";

const FOLDER = new URL("./migrations/", import.meta.url);
const OLDEST_SERVER_VERSION = 150_000;

/** Applies the migrations that the database lacks. Safe when several processes start at once. */
export async function migrate(client: ClientBase): Promise<void> {
  const known = (await readdir(FOLDER)).filter((name) => name.endsWith(".sql")).sort();
  if ((await findPending(client, known)).length === 0) return;

  await requireSuitableServer(client);
  await client.query("begin isolation level read committed");
  try {
    await client.query("select pg_advisory_xact_lock(hashtext('orgline migrations'))");
    await client.query(`
      create table if not exists orgline_migrations (
        name text primary key,
        applied_at timestamptz not null default now()
      )`);
    for (const name of await findPending(client, known)) {
      await client.query(await readFile(new URL(name, FOLDER), "utf8"));
      await client.query("insert into orgline_migrations (name) values ($1)", [name]);
    }
    await client.query("commit");
  } catch (error) {
    await client.query("rollback");
    throw error;
  }
}

async function findPending(client: ClientBase, known: string[]): Promise<string[]> {
  const ledger = await client.query("select to_regclass('orgline_migrations') is not null as present");
  if (!ledger.rows[0].present) return known;

  const { rows } = await client.query<{ name: string }>("select name from orgline_migrations");
  const applied = rows.map((row) => row.name);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new InputError(
      `The database was written by a newer Orgline (migration ${unknown}). Upgrade this one.`,
    );
  }
  return known.filter((name) => !applied.includes(name));
}

async function requireSuitableServer(client: ClientBase): Promise<void> {
  const { rows } = await client.query(`
    select current_setting('server_version_num')::integer as version,
           current_setting('server_encoding') as encoding`);
  const { version, encoding } = rows[0];
  if (version < OLDEST_SERVER_VERSION) {
    throw new InputError("DATABASE_URL names a PostgreSQL server older than 15. Use version 15 or later.");
  }
  if (encoding !== "UTF8") {
    throw new InputError(
      `DATABASE_URL names a database encoded in ${encoding}. Create one with ENCODING 'UTF8'.`,
    );
  }
}
