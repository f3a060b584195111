import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { withBackup } from "../../src/platform/db/backup/read.js";
import { restoreBackup } from "../../src/platform/db/backup/restore.js";
import { writeBackup } from "../../src/platform/db/backup/write.js";
import { connectDatabase, type Database, inTransaction } from "../../src/platform/db/database.js";
import { taskQueueOf } from "../../src/worker/queue.js";
import { erase } from "../governance/privacy/everywhere.js";
import { temporaryFolder } from "../platform/runtime/sandbox.js";
import { createDatabase, fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();
const tenant = await TestTenant.create(database, "A B>A C>B D>X E>A");

async function backUp(): Promise<string> {
  const file = join(temporaryFolder(), "backup.zip");
  await writeBackup(database, file, "1.0.0");
  return file;
}

async function emptyDatabase(): Promise<Database> {
  const empty = await connectDatabase(await createDatabase(onTestFinished));
  onTestFinished(() => empty.end());
  return empty;
}

const restore = (into: Database, file: string) => withBackup(file, (backup) => restoreBackup(into, backup));

test("a restored database has every row and every guard, and a task queue of its own", async () => {
  const [file, copy] = [await backUp(), await emptyDatabase()];
  const guards = `
    select tgname || tgenabled::text as guard from pg_trigger where not tgisinternal
    union all select conname || pg_get_constraintdef(oid) from pg_constraint where contype = 'f'
    order by 1`;
  const rowsIn = async (one: Database) => {
    const { tables } = await writeBackup(one, join(temporaryFolder(), "rows.zip"), "1.0.0");
    return { ...tables, installation: undefined };
  };

  await restore(copy, file);

  expect(await rowsIn(copy)).toEqual(await rowsIn(database));
  expect((await copy.query(guards)).rows).toEqual((await database.query(guards)).rows);
  expect(await taskQueueOf(copy)).not.toBe(await taskQueueOf(database));
  const restored = await TestTenant.named(copy, tenant.name);
  await restored.sync("A B>A C>A D>C E>A");
  expect(await restored.tree()).toBe("A B>A C>A D>C E>A");
  await restored.expectSound();
});

test("a backup that is taken during syncs holds each of them whole or not at all", async () => {
  const busy = await TestTenant.create(database, "A B>A C>A");
  const taking = backUp();
  let isTaken = false;
  void taking.finally(() => (isTaken = true));
  for (let turn = 0; !isTaken; turn += 1) await busy.sync(`A B>A#${turn} C>${turn % 2 ? "A" : "B"}`);
  const copy = await emptyDatabase();

  await restore(copy, await taking);

  await (await TestTenant.named(copy, busy.name)).expectSound();
});

test("an old erasure is not taken for the present one where its transaction's id comes again", async () => {
  const erased = await TestTenant.create(database, "A B>A C>A", "A B>A");
  await erase(erased, "C");

  const isErasing = await inTransaction(database, async (tx) => {
    await tx.query("set local session_replication_role = replica");
    await tx.query("update erasures set erased_in = pg_current_xact_id()");
    return (await tx.query("select is_erasing()")).rows;
  });

  expect(isErasing).toEqual([{ is_erasing: false }]);
});

test("a damaged, cut or newer backup is refused, and so is a database in use", async () => {
  const [file, copy] = [await backUp(), await emptyDatabase()];
  const bytes = readFileSync(file);
  const variant = (content: Buffer) => {
    const path = join(temporaryFolder(), "variant.zip");
    writeFileSync(path, content);
    return restore(copy, path);
  };
  const flipped = Buffer.from(bytes);
  flipped[bytes.indexOf("tables/person_versions.tsv") + 100] ^= 1;

  for (const content of [flipped, bytes.subarray(0, -200), Buffer.from("id,manager\n")])
    await expect(variant(content)).rejects.toThrow("variant.zip is damaged");
  await expect(
    withBackup(file, (backup) => {
      backup.manifest.migrations.push("9999-later.sql");
      return restoreBackup(copy, backup);
    }),
  ).rejects.toThrow("The backup was written by a newer Orgline");
  await expect(restore(database, file)).rejects.toThrow("a restore replaces nothing");
  await expect(writeBackup(database, file, "1.0.0")).rejects.toThrow("exists already");
  await expect(writeBackup(database, `${file}.d/new.zip`, "1.0.0")).rejects.toThrow(
    "cannot be written (ENOENT)",
  );
  expect((await copy.query("select from pg_tables where schemaname = 'public'")).rowCount).toBe(0);
});
