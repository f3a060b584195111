import { readFile } from "node:fs/promises";
import { expect, test } from "vitest";
import { fileDatabase } from "../support/database.js";
import { TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();

const HR = ["id,name,manager", "1,Hana Novak,", "2,Omar Said,1", "3,Pia Aho,1"];

/** Gives a tenant's sources the policies and pins of release 1.0.0, which said nothing of whose ids they name. */
async function forgetManagerSources(tenant: TestTenant) {
  await tenant.select(
    `update sources
     set pin = pin #- '{mapping,managerSource}',
         policies = (select jsonb_agg(one #- '{value,managerSources}') from jsonb_array_elements(policies) one)
     where tenant_id = $1 and policies <> '[]'`,
  );
}

async function upgrade(tenant: TestTenant) {
  await forgetManagerSources(tenant);
  await database.query("alter table runs add column if not exists has_terms boolean");
  await database.query(await readFile("src/platform/db/migrations/0017-manager-sources.sql", "utf8"));
  const pins = await tenant.select(
    "select name, pin #> '{mapping,managerSource}' as names from sources where tenant_id = $1 and pin is not null",
  );
  return Object.fromEntries(pins.map(({ name, names }) => [name, names]));
}

test("the upgrade keeps the sources into which a source's links led by id or by name, and no others", async () => {
  const tenant = await TestTenant.create(database, HR);
  const files = {
    agency: ["id,name,manager", "T1,Tess Roy,2", "T2,Theo Ng,T1"],
    interns: ["id,name,manager", "N1,Nils Ek,Pia Aho"],
  };
  for (const [source, file] of Object.entries(files)) await tenant.sync(file, { source });
  const tree = await tenant.tree();
  expect(tree).toBe("1 2>1 3>1 N1>3 T1>2 T2>T1");

  expect(await upgrade(tenant)).toEqual({ hr: null, agency: ["self", "hr"], interns: ["self", "hr"] });

  await tenant.expectSound();
  for (const [source, file] of Object.entries({ hr: HR, ...files })) await tenant.sync(file, { source });
  expect([await tenant.tree(), await tenant.errors()]).toEqual([tree, []]);
  await tenant.expectSound();
});

test("a link that a stored claim did not make is made by the next sync, and not in the past", async () => {
  const file = ["id,name,manager", "1,Hana Novak,", "2,Omar Said,Hana Novak"];
  const tenant = await TestTenant.create(database);
  await tenant.sync([...file, "3,Pia Aho,Nobody Known"], { effective: "2024-01-01" });
  await tenant.select(
    `update claims set records = replace(records, 'Nobody Known', 'O. Said'), history = replace(history, 'Nobody Known', 'O. Said')
     where run_id in (select id from runs where tenant_id = $1)`,
  );

  await upgrade(tenant);

  await tenant.expectSound();
  await tenant.sync([...file, "3,Pia Aho,O. Said"]);
  expect([await tenant.tree({ asOf: "2024-06-01" }), await tenant.tree()]).toEqual(["1 2>1", "1 2>1 3>2"]);
  await tenant.expectSound();
});
