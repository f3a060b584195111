import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { openDatabase } from "../../../src/platform/db/database.js";
import { createDatabase } from "../../support/database.js";
import { query } from "../../support/query.js";

test("processes that start at once apply each migration once", async () => {
  const url = await createDatabase(onTestFinished);

  await Promise.all([1, 2, 3, 4].map(async () => (await openDatabase(url)).end()));

  const files = readdirSync(new URL("../../../src/platform/db/migrations", import.meta.url)).sort();
  expect(await query(url, "select name from orgline_migrations order by name")).toEqual(
    files.map((name) => ({ name })),
  );
  expect(await query(url, "select name from accounts")).toEqual([{ name: "SA_ROOT" }]);
});

test("a database that a newer Orgline wrote is refused", async () => {
  const url = await createDatabase(onTestFinished);
  await (await openDatabase(url)).end();
  await query(url, "insert into orgline_migrations values ('9999-later.sql')");

  await expect(openDatabase(url)).rejects.toThrow("written by a newer Orgline (migration 9999-later.sql)");
});

test("a database that cannot hold every name is refused", async () => {
  const url = await createDatabase(onTestFinished, "encoding 'LATIN1' locale 'C' template template0");

  await expect(openDatabase(url)).rejects.toThrow("encoded in LATIN1");
});
