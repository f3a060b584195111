import { expect, test } from "vitest";
import { Store } from "../publish/operations/store.js";
import type { Tab } from "../support/browser/tab.js";
import { fileConsole, STAFF } from "./set-up.js";

const { api, visit } = await fileConsole();
const admin = { role: "admin" } as const;

/** The dialog is too long for the window, so it must scroll by itself. */
async function expectInSight({ page }: Tab, selector: string): Promise<void> {
  const [part, foot] = [
    await page.locator(selector).boundingBox(),
    await page.locator(".dialog-foot").boundingBox(),
  ];
  expect(Number(part?.y) + Number(part?.height)).toBeLessThanOrEqual(Number(foot?.y));
}

test("an edit opens with the dates and the owner, keeps what is not touched, and a new role needs a new code", async () => {
  const store = new Store(await api.tenant(STAFF));
  const dates = { from: "2024-02-01", until: "2090-01-01" };
  const attributes = { name: "Auditor", permissions: ["ledger:read"] };
  await store.run("set_record", { type: "role", subject: "aud", attributes, ...dates });
  await store.run("set_record", { type: "role", subject: "aud", attributes: { owner: "2" } });
  await store.run("set_record", { type: "dotted_line", subject: "3", object: "5", until: "2080-05-01" });
  const client = await api.client(store.tenant);
  const read = async (type: string, asOf: string) =>
    (await client("GET", `/api/v1/graph/${type}?asOf=${asOf}`)).body.items.map((one) => one.attributes);
  const tab = await visit(store.tenant, "/structure?show=role", admin);
  const field = (label: string) => tab.page.getByRole("dialog").getByLabel(label, { exact: true });

  await tab.sees("By hand, from 1 Feb 2024, until 1 Jan 2090");
  await tab.button("Edit Auditor").click();
  expect([await field("From").inputValue(), await field("Until").inputValue()]).toEqual(Object.values(dates));
  await tab.button("Ana Ruiz (2)").click();
  await field("Until").fill("2095-01-01");
  expect(await tab.preview()).toMatch(/end on 2095-01-01.*owner none/);
  await tab.expectAccessible();
  await expectInSight(tab, ".preview");
  await tab.decide("Edit", "Five more years");
  await tab.sees("By hand, from 1 Feb 2024, until 1 Jan 2095");
  expect([await read("role", "2093-01-01"), await read("role", "2095-01-01")]).toEqual([[attributes], []]);

  await tab.button("New role").click();
  await field("Code").fill("aud");
  await field("Name").fill("Audio engineer");
  await tab.button("Preview").click();
  await tab.sees(/The code .aud. is already in use by .Auditor./, "dialog");
  await expectInSight(tab, "dialog [role=alert]");

  await tab.go(`/t/${store.tenant.name}/person?id=hr:3`);
  await tab.button("Edit Zoë Ek").click();
  await field("Priority").fill("1");
  await tab.preview();
  await tab.decide("Edit", "First to ask");
  expect([await read("dotted_line", "2080-04-30"), await read("dotted_line", "2080-05-01")]).toEqual([
    [{ priority: 1 }],
    [],
  ]);
});

test("a project that is dated ahead is listed, staffed, moved and ended", async () => {
  const store = new Store(await api.tenant(STAFF));
  await store.run("set_record", {
    type: "project",
    subject: "p1",
    attributes: { name: "Harbour" },
    from: "2090-03-01",
  });
  const tab = await visit(store.tenant, "/structure?show=project", admin);
  const from = tab.page.getByRole("dialog").getByLabel("From", { exact: true });

  await tab.sees("Starts 1 Mar 2090");
  await tab.link("Harbour").click();
  await tab.button("Add a person").click();
  await tab.pick("Person", "Bo");
  expect(await tab.preview()).toMatch(/Harbour. from 2090-03-01/);
  await tab.decide("Add a person", "Staffing");
  await tab.expectAccessible();

  await tab.link("Bo Berg").click();
  await tab.button(/^Edit Harbour/).click();
  await from.fill("2090-01-01");
  await tab.button("Preview").click();
  await tab.sees(/starts on 2090-03-01/, "dialog");
  await from.fill("2090-04-01");
  await tab.preview();
  await tab.decide("Edit", "Joins later");
  await tab.sees("Starts 1 Apr 2090", "[aria-label=Projects]");

  await tab.link("Structure").click();
  await tab.button("Projects").click();
  await tab.button(/^End the project Harbour/).click();
  expect(await tab.preview()).toContain("End it for 1 person too");
  await tab.decide("End", "Called off");
  await tab.link("Harbour").waitFor({ state: "detached" });
});

test("an org unit's change that is dated ahead is listed, and is edited apart from the present", async () => {
  const store = new Store(await api.tenant(STAFF));
  const unit = { type: "org_unit", subject: "lab" } as const;
  await store.run("set_record", { ...unit, attributes: { name: "Lab", budget: 10 }, until: "2095-01-01" });
  await store.run("set_record", { ...unit, attributes: { budget: 20 }, from: "2090-01-01" });
  const tab = await visit(store.tenant, "/structure", admin);
  async function setBudget(button: string, budget: string): Promise<void> {
    await tab.button(button).click();
    await tab.page.getByLabel("Budget").fill(budget);
    await tab.preview();
    await tab.decide("Edit", "A new plan");
  }

  await tab.sees("Changes 1 Jan 2090");
  await setBudget("Edit Lab, dated 1 Jan 2090", "30");
  await tab.sees("Budget: 30", "[aria-label='Dated ahead']");
  await setBudget("Edit Lab", "15");
  await tab.sees("Budget: 15", "[aria-label='org units']");
  expect(await tab.texts("[aria-label='Dated ahead'] > li")).toEqual([
    expect.stringMatching(/^Lab Budget: 30 By hand, from .*, until 1 Jan 2095 Changes 1 Jan 2090/),
  ]);
  await tab.expectAccessible();
});

test("the end that a feed's dotted line is given is shown, is kept by an edit, and can be moved", async () => {
  const tenant = await api.tenant([
    "id,name,manager,dotted line manager",
    "1,Ida Holm,,",
    "2,Ana Ruiz,1,",
    "3,Bo Berg,1,2",
  ]);
  const client = await api.client(tenant);
  const holdsOn = async (day: string) =>
    (await client("GET", `/api/v1/graph/dotted_line?asOf=${day}`)).body.items.length === 1;
  const tab = await visit(tenant, "/person?id=hr:3", admin);
  async function edit(label: string, value: string, until: string): Promise<void> {
    await tab.button("Edit Ana Ruiz").click();
    await tab.page.getByLabel(label).fill(value);
    await tab.preview();
    await tab.decide("Edit", "As agreed");
    await tab.sees(`until ${until}`, "[aria-label='Dotted lines']");
  }

  await edit("Until", "2080-01-01", "1 Jan 2080");
  await edit("Until", "2090-01-01", "1 Jan 2090");
  await tab.sees(/^From hr.*until 1 Jan 2090/);
  await edit("Priority", "1", "1 Jan 2090");
  await tab.sees("Priority: 1");
  expect([await holdsOn("2089-12-31"), await holdsOn("2090-01-01")]).toEqual([true, false]);
  await edit("Until", "2085-01-01", "1 Jan 2085");
  expect([await holdsOn("2084-12-31"), await holdsOn("2085-01-01")]).toEqual([true, false]);
});
