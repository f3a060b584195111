import { expect, test } from "vitest";
import type { Operation } from "../../src/directory/requests/operations.js";
import { type Client, fileApi } from "../support/api.js";
import { clockOf } from "../support/database.js";
import { allPublished } from "../support/provider.js";

const api = await fileApi();

const STAFF = [
  "id,manager,email,department,role",
  "1,,ida@example.com,Board,Owner",
  "2,1,ana@example.com,Supply,manager",
  "3,2,bo@example.com,Supply,Sales rep",
  "4,2,cy@example.com,Stores,SALES_REP",
  "5,1,zoe@example.com,Sales,Cook",
];
const withRoles = { mapping: { columns: { role: "role" } } };

async function teamsOf(client: Client, worker: string, time = ""): Promise<string[]> {
  const found: string[] = [];
  for (let query = "?limit=2"; query; ) {
    const { body } = await client("GET", `/api/v1/people/${worker}/teams${query}&${time}`);
    found.push(
      ...body.items.map(({ name, isDirect, resources }) =>
        [name, isDirect ? "direct" : "inherited", ...resources].join(" "),
      ),
    );
    query = body.nextCursor ? `?limit=2&cursor=${body.nextCursor}` : "";
  }
  return found.sort();
}

test("a person's teams are those of a department, a group or an operation, direct or inherited, now or as of any time", async () => {
  const tenant = await api.tenant(STAFF);
  const operations: Operation[] = [
    { kind: "create_team", name: "Audit", owner: "1" },
    { kind: "add_to_team", team: "Audit", worker: "3" },
    { kind: "grant_resource", team: "Audit", resource: "ledger" },
    { kind: "remove_from_team", team: "Stores", worker: "2" },
  ];
  for (const operation of operations) await tenant.request({ operation });
  const provider = await api.provider(tenant);
  const user = await provider("POST", "/scim/v2/Users", { userName: "bo@example.com" });
  const buyers = { displayName: "Buyers", members: [{ value: user.body.id }] };
  const group = await provider("POST", "/scim/v2/Groups", buyers);
  await allPublished(api);
  const viewer = await api.client(tenant, "viewer");

  expect(await teamsOf(viewer, "3")).toEqual(["Audit direct ledger", "Buyers direct", "Supply direct"]);
  expect(await teamsOf(viewer, "2")).toEqual(["Audit inherited ledger", "Buyers inherited", "Supply direct"]);

  const member = await api.person(tenant, "5");
  expect(await teamsOf(member, "5")).toEqual(["Sales direct"]);
  expect((await member("GET", "/api/v1/people/3/teams")).status).toBe(403);
  expect((await member("GET", "/api/v1/people/5/teams?asOf=2090-01-01")).status).toBe(403);

  const before = await clockOf(api.database);
  await tenant.request({ operation: { kind: "delete_team", team: "Audit" } });
  await provider("DELETE", `/scim/v2/Groups/${group.body.id}`);
  await allPublished(api);
  await tenant.sync(STAFF.map((row) => row.replace("bo@example.com,Supply", "bo@example.com,Sales")));

  expect(await teamsOf(viewer, "3")).toEqual(["Sales direct"]);
  for (const time of [`asOf=${before}`, `knownAt=${before}`])
    expect(await teamsOf(viewer, "3", time)).toEqual([
      "Audit direct ledger",
      "Buyers direct",
      "Supply direct",
    ]);
});

test("the holders of each role are counted however it is spelt, and other roles are not", async () => {
  const [plain, tenant] = [await api.tenant(STAFF), await api.tenant()];
  await tenant.sync(STAFF, withRoles);
  const holdersOf = async (one: typeof tenant) =>
    (await (await api.client(one, "viewer"))("GET", "/api/v1/role-holders")).body.holders;

  expect(await holdersOf(tenant)).toEqual({ OWNER: 1, MANAGER: 1, SALES_REP: 2 });
  expect(await holdersOf(plain)).toEqual({});
});
