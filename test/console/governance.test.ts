import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { createPersonToken } from "../../src/api/tokens/tokens.js";
import { Store } from "../publish/operations/store.js";
import { fileConsole } from "./set-up.js";

const { api, visit, visitAs } = await fileConsole();
const admin = { role: "admin" } as const;

const ROSTER = [
  "id,name,manager,title,department,band",
  "1,Ida Holm,,Chief,Board,A",
  "2,Ana Ruiz,1,Lead,Supply/Europe,B",
  "3,Bo Berg,2,Buyer,Supply/Europe,Band-Seven",
  "4,Cy Dahl,1,Clerk,Finance,C",
];

async function setUp() {
  const store = new Store(await api.tenant());
  await store.tenant.sync(ROSTER, { mapping: { columns: { payBand: "band" } } });
  return { store, tenant: store.tenant };
}

test("an admin makes a project, puts someone in it, and finds it on their page and in search", async () => {
  const { tenant } = await setUp();
  const tab = await visit(tenant, "/structure", admin);
  await tab.sees("Part of: Supply");
  await tab.expectAccessible();

  await tab.button("Projects").click();
  await tab.button("New project").click();
  await tab.page.getByLabel("Code").fill("apollo");
  await tab.page.getByLabel("Name").fill("Apollo");
  await tab.pick("Sponsor", "Ida");
  expect(await tab.preview()).toContain("sponsor Ida Holm (1)");
  await tab.decide("New project", "Agreed by the board");
  await tab.link("Apollo").click();
  await tab.button("Add a person").click();
  await tab.pick("Person", "Bo");
  await tab.page.getByLabel("Allocation").fill("0.5");
  await tab.preview();
  await tab.expectAccessible();
  await tab.decide("Add a person", "Staffing");

  await tab.link("Bo Berg").click();
  await tab.sees("Allocation: 0.5");
  await tab.expectAccessible();
  await tab.go(`/t/${tenant.name}/chart`);
  await tab.page.getByRole("combobox", { name: "Find someone" }).fill("berg");
  await tab.sees("Supply/Europe · under Ana Ruiz · Apollo");
});

test("a review goes from a team's page to its reviewer's phone, and comes back as evidence", async () => {
  const { store, tenant } = await setUp();
  await store.run("grant_resource", { team: "Supply/Europe", resource: "files" });
  const tab = await visit(tenant, `/team?name=${encodeURIComponent("Supply/Europe")}`, admin);
  await tab.button("Review access").click();
  expect(await tab.preview()).toContain("3 people to decide on");
  await tab.decide("Review access", "Quarter's end");

  const phone = await visitAs(tenant, "2", "/reviews");
  await phone.link("Review of Supply/Europe").click();
  await phone.button("Revoke: Bo Berg").click();
  await phone.expectAccessible();
  await phone.button("Revoke").click();
  await phone.sees("Decided by Ana Ruiz");
  expect(await store.check("3")).toBe("no_path");

  await tab.link("Review of Supply/Europe").click();
  await tab.expectAccessible();
  const [file] = await Promise.all([
    tab.page.waitForEvent("download"),
    tab.button("Evidence as CSV").click(),
  ]);
  expect(await text(await file.createReadStream())).toMatch(/Bo Berg.*revoked/);
});

test("an employee sees those near them, and sensitive values only with clearance", async () => {
  const { store, tenant } = await setUp();
  const tab = await visitAs(tenant, "2", "/person");
  await tab.pick("Find a colleague", "Bo");
  await tab.sees("Buyer · Supply/Europe");
  await tab.button("Show sensitive values").click();
  await tab.sees("take clearance");
  await tab.expectAccessible();
  await tab.page.getByRole("combobox", { name: "Find a colleague" }).fill("Cy");
  await tab.sees("Nobody matches.");

  await store.run("set_record", {
    type: "role",
    subject: "hr",
    attributes: { permissions: ["sensitive:read"] },
  });
  await store.run("set_record", { type: "role_assignment", subject: "2", object: "hr" });
  await tab.page.reload();
  await tab.button("Show sensitive values").click();
  await tab.sees("Band-Seven");
});

test("an admin exports a leaver and erases them, and the page forgets their name", async () => {
  const { tenant } = await setUp();
  const keeper = { tenantId: tenant.id, actor: "admin" };
  await createPersonToken(tenant.database, keeper, { person: "4", name: "Dahl's", clearance: true });
  await tenant.sync(ROSTER.slice(0, 4));
  const tab = await visit(tenant, "/person?id=4", admin);
  const [file] = await Promise.all([
    tab.page.waitForEvent("download"),
    tab.button("Export all data").click(),
  ]);
  expect(JSON.parse(await text(await file.createReadStream())).person.name).toBe("Cy Dahl");

  await tab.button("Erase").click();
  await tab.sees("Take them out of 1 payload.", "dialog");
  await tab.expectAccessible();
  await tab.decide("Erase for good", "Their request");

  await tab.sees(/^Erased /, "h1");
  await tab.link("Audit").click();
  await tab.sees("erased the person who is now");
  await tab.sees("token “Erased”, with clearance");
  expect(await tab.page.content()).not.toContain("Dahl");
});
