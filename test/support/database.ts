import { afterAll, inject } from "vitest";
import { type Database, openDatabase } from "../../src/platform/db/database.js";
import { newDatabaseName, query, urlOf } from "./query.js";

/** An empty database on the shared server. `cleanUp` is the hook that drops it. */
export async function createDatabase(
  cleanUp: (work: () => Promise<void>) => void,
  options = "",
): Promise<string> {
  const server = inject("databaseUrl");
  const name = newDatabaseName();
  await query(server, `create database ${name} ${options}`);
  cleanUp(async () => void (await query(server, `drop database ${name} with (force)`)));
  return urlOf(server, name);
}

/** A migrated database that the tests of one file share. Call it at the top of the file. */
export async function fileDatabase(): Promise<{ database: Database; url: string }> {
  const url = await createDatabase(afterAll, `template ${inject("template")}`);
  // Its task queues are named by this.
  await query(url, "update installation set id = default");
  const database = await openDatabase(url);
  afterAll(() => database.end());
  return { database, url };
}

/** A moment after all that is stored, and before all that will be. Orgline's times are in milliseconds. */
export async function clockOf(database: Database): Promise<string> {
  const { rows } = await database.query("select clock_timestamp() as now, pg_sleep(0.002)");
  return rows[0].now.toISOString();
}
