import { expect, test } from "vitest";
import { connectDatabase } from "../../../src/platform/db/database.js";
import { Shell } from "../../support/command.js";
import { fileDatabase } from "../../support/database.js";
import { throughPgBouncer } from "../../support/pgbouncer.js";
import { query } from "../../support/query.js";

const { url } = await fileDatabase();
const shell = new Shell(url);

const CAUSE = /PgBouncer, in transaction or statement mode.*Set pool_mode = session/s;

test("behind PgBouncer in transaction mode, doctor and serve fail and name the cause", async () => {
  const env = { DATABASE_URL: await throughPgBouncer(url, ["pool_mode = transaction"]) };

  expect(await shell.runWith(env, "doctor")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(CAUSE),
  });
  expect(await shell.runWith(env, "serve --port 0")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(CAUSE),
  });
}, 180_000);

test.each([
  ["pool_mode = statement", "server_round_robin = 0"],
  ["pool_mode = transaction", "server_round_robin = 1"],
  ["pool_mode = transaction", "default_pool_size = 1"],
])("a pooler with several idle sessions is found out too: %s, %s", async (...settings) => {
  const pooled = await throughPgBouncer(url, settings);
  await Promise.all([1, 2, 3].map(() => query(pooled, "select pg_sleep(0.1)")));

  await expect(connectDatabase(pooled)).rejects.toThrow(CAUSE);
});

test("in session mode a sync is published", async () => {
  const env = { DATABASE_URL: await throughPgBouncer(url, ["pool_mode = session"]) };
  const file = shell.write("roster.csv", "id,name,manager\n1,Ana,\n2,Ben,1\n");

  const { stdout } = await shell.runWith(env, `sync ${file} --json`);

  expect(JSON.parse(stdout)).toMatchObject({ status: "published", counts: { published: 2 } });
});
