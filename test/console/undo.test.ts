import { expect, test } from "vitest";
import { fileConsole, STAFF } from "./set-up.js";

const { api, visit } = await fileConsole();

test("a run is undone from its page, after a preview, and brought back from the undo's", async () => {
  const tenant = await api.tenant(STAFF);
  const sound = await tenant.tree();
  const wrong = await tenant.sync([
    ...STAFF.slice(0, 4),
    "5,Zoë Ek,2,Head of Sales,Sales",
    "6,Di Falk,5,Rep,Sales",
  ]);
  const published = await tenant.tree();
  const tab = await visit(tenant, `/runs/${wrong.runId}`);

  await tab.button("Undo").click();
  await tab.sees("1 joins · 1 moves · 1 leaves", ".preview");
  await tab.expectAccessible();
  await tab.decide("Undo the run", "The wrong file");
  await tab.sees("An undo of");
  expect(await tenant.tree()).toBe(sound);

  await tab.link(/^run \d+$/).click();
  await tab.sees("This run was undone");
  expect(await tab.button("Undo").count()).toBe(0);
  await tab.link("Open the undo").click();
  await tab.sees("An undo of");
  await tab.button("Undo").click();
  await tab.sees("What will be published");
  await tab.decide("Undo the run", "It was right after all");
  expect(await tenant.tree()).toBe(published);
});

test("an undo whose result has changed is previewed again, and a viewer is offered none", async () => {
  const tenant = await api.tenant(STAFF);
  const wrong = await tenant.sync(STAFF.with(4, "4,Cy Dahl,1,Lead,Supply"));
  const tab = await visit(tenant, `/runs/${wrong.runId}`);
  await tab.button("Undo").click();
  await tab.sees("Cy Dahl", ".preview");

  await tenant.sync(["id,title", "4,Lead"], { incremental: true });
  await tab.page.getByLabel("Reason").fill("The wrong file");
  await tab.button("Undo the run").click();
  await tab.sees("The data has moved");
  await tab.button("Preview it again").click();
  await tab.sees("Cy Dahl", ".preview");
  await tab.decide("Undo the run", "The wrong file");

  expect(await tenant.tree()).toContain("4>3#Lead");
  const viewer = await visit(tenant, `/runs/${wrong.runId}`, { role: "viewer" });
  await viewer.sees("This run was undone");
  expect(await viewer.button("Replay").or(viewer.button("Undo")).count()).toBe(0);
});

test("a row under someone else's id is shown beside the last good, and decided", async () => {
  const tenant = await api.tenant(STAFF, STAFF.with(3, "3,Tom Okafor,2,Intern,Supply"));
  const tab = await visit(tenant, "/quarantine");

  await tab.sees("The id 3 belongs to Bo Berg, but its row now names Tom Okafor.");
  await tab.expectAccessible();
  await tab.button("This is a new person").click();
  await tab.sees("Tom Okafor", ".preview");
  await tab.decide("Publish the fix", "Bo has left");

  await tab.sees("The quarantine is empty");
  expect(await tenant.tree()).toContain("3>2#Intern 4>3");
});
