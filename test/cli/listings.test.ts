import { expect, test } from "vitest";
import { ensureTenant } from "../../src/directory/tenants/tenants.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);
await ensureTenant(database, "default");

test("tokens are printed once, listed and revoked", async () => {
  const { stdout } = await shell.run("token create --role viewer --name reports --tenant west");
  const [{ id, ...listed }] = await shell.json("token list --tenant west");

  expect(stdout).toMatch(/^orgline_[\w-]{43}\n$/);
  expect(listed).toMatchObject({ name: "reports", role: "viewer", revokedAt: null });
  expect((await shell.run(`token revoke ${id}`)).stderr).toContain(`no token ${id}`);
  expect((await shell.json(`token revoke ${id} --tenant west`)).revokedAt).not.toBeNull();
  expect((await shell.run("token create")).stderr).toContain("--role viewer|operator|admin");
  expect((await shell.json("token create --installation")).role).toBe("installation");
});

test("teams are listed as they were at a time", async () => {
  await database.query(`
    with source as (
      insert into sources (tenant_id, name) select id, 'groups' from tenants where name = 'default' returning id
    ), team as (
      insert into teams (source_id, provider_id, name, deleted_at)
      select id, 'g', 'Sales', '2021-01-01' from source
      returning id
    )
    insert into team_names select id, 'Sales', '2020-01-01', '2021-01-01' from team`);

  expect(await shell.json("team list --as-of 2020-06-01")).toMatchObject([{ name: "Sales" }]);
  expect(await shell.json("team members Sales --known-at 2020-06-01")).toEqual([]);
});
