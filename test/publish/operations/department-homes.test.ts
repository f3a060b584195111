import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fileDatabase } from "../../support/database.js";
import { Store } from "./store.js";

const { database } = await fileDatabase();

const MIGRATIONS = "src/platform/db/migrations";

test("the upgrade moves a department's empty team to its people, unless that could give or take access", async () => {
  const store = await Store.create(database);
  const { tenant } = store;
  const roster = [
    "id,name,manager,department,sa",
    "1,Ida Holm,,Board,",
    "2,Ana Ruiz,1,Supply,west",
    "3,Bo Berg,2,Supply,west",
    "4,Cy Dahl,2,Board,west",
    "5,Di Falk,1,Supply,east",
    "6,Eva Gran,5,Sales,east",
  ];
  await tenant.sync(roster, { mapping: { columns: { sa: "sa" } } });
  await store.run("grant_resource", { team: "Sales", resource: "crm" });
  // As 1.0.0 stored them.
  await database.query("update teams set sa_id = null");

  const file = readdirSync(MIGRATIONS).find((name) => name.endsWith("-department-homes.sql")) ?? "";
  await database.query(readFileSync(join(MIGRATIONS, file), "utf8"));

  const { rows } = await database.query(
    "select provider_id, accounts.name from teams left join accounts on accounts.id = sa_id order by 1",
  );
  expect(rows.map(Object.values)).toEqual([
    ["Board", null],
    ["Sales", null],
    ["Supply", "west"],
  ]);
});
