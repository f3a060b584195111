import { pipeline } from "node:stream/promises";
import { from as copyFrom } from "pg-copy-streams";
import { InputError } from "../../errors.js";
import type { Database, Transaction } from "../database.js";
import { inTransaction, selectOne, selectTuples } from "../database.js";
import { applyMigrations, listApplied, listMigrations, refuseNewer } from "../migrate.js";
import type { Backup } from "./read.js";
import { listTables, quoted } from "./tables.js";

/** Loads a backup into a database that holds nothing, and upgrades it. It is one transaction. */
export async function restoreBackup(database: Database, backup: Backup): Promise<void> {
  const { migrations, tables, sequences } = backup.manifest;
  await refuseNewer(migrations, "The backup");
  // PostgreSQL would meet damaged rows before their checksum is known, and blame itself.
  for (const table of Object.keys(tables)) for await (const _ of backup.rowsOf(table));

  await inTransaction(database, async (tx) => {
    await applyMigrations(tx, migrations);
    await requireEmpty(tx, migrations);
    await withoutGuards(tx, async (names) => {
      await tx.query(`truncate ${quoted(...names)}`);
      for (const [table, { columns }] of Object.entries(tables)) {
        const statement = `copy ${quoted(table)} (${quoted(...columns)}) from stdin`;
        await pipeline(backup.rowsOf(table), tx.query(copyFrom(statement)));
      }
    });
    for (const [name, value] of Object.entries(sequences))
      await tx.query("select setval($1, $2)", [name, value]);
    // Task queues are named by it. With its own, a copy takes no work from the original, and its timers are rebuilt.
    await tx.query("update installation set id = default");
    await applyMigrations(tx, await listMigrations());
  });
  await database.query("analyze");
}

async function requireEmpty(tx: Transaction, migrations: string[]): Promise<void> {
  await tx.query("lock table tenants");
  const { isUsed } = await selectOne<{ isUsed: boolean }>(
    tx,
    `select exists (select from tenants) as "isUsed"`,
  );
  const isAhead = (await listApplied(tx)).length > migrations.length;
  if (isUsed || isAhead) {
    throw new InputError(
      "This database has been used, and a restore replaces nothing. Give it a new ORGLINE_HOME, or a new database.",
    );
  }
}

/** The guards would refuse rows that were recorded in the past. Foreign keys are checked as they come back. */
async function withoutGuards(tx: Transaction, load: (tables: string[]) => Promise<void>): Promise<void> {
  const tables = [...(await listTables(tx)).keys()];
  const keys = await selectTuples<[table: string, name: string, definition: string]>(
    tx,
    `select conrelid::regclass::text, quote_ident(conname), pg_get_constraintdef(oid)
     from pg_constraint
     where contype = 'f' and connamespace = current_schema()::regnamespace`,
    [],
  );
  // The migrations' own rows have checks pending, and a table with any cannot be altered.
  await tx.query("set constraints all immediate");
  for (const [table, name] of keys) await tx.query(`alter table ${table} drop constraint ${name}`);
  for (const table of tables) await tx.query(`alter table ${quoted(table)} disable trigger user`);
  await load(tables);
  for (const table of tables) await tx.query(`alter table ${quoted(table)} enable trigger user`);
  for (const [table, name, definition] of keys)
    await tx.query(`alter table ${table} add constraint ${name} ${definition}`);
}
