import { text } from "node:stream/consumers";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { createPersonToken } from "../../src/api/tokens/tokens.js";
import { Store } from "../publish/operations/store.js";
import type { Tab } from "../support/browser/tab.js";
import { fileConsole, STAFF } from "./set-up.js";

const { api, url, openTab, visit, visitAs } = await fileConsole();

async function setUp() {
  const store = new Store(await api.tenant(STAFF));
  await store.createTeam("Payroll", "5", "payslips");
  await store.createTeam("Stock", "4", "orders");
  const attributes = { name: "Internal auditor", owner: "1" };
  await store.run("set_record", { type: "role", subject: "aud-7", attributes });
  return { store, tenant: store.tenant };
}

async function ask(tab: Tab, action: string, fill: () => Promise<unknown>): Promise<void> {
  await tab.button("New request").click();
  await tab.page.getByLabel("What for").fill(action);
  await fill();
  await tab.button("Submit").click();
  await tab.page.getByRole("dialog").waitFor({ state: "detached" });
}

test("a request for a resource waits for the manager, who is told what each verdict will do", async () => {
  const { store, tenant } = await setUp();
  const bo = await visitAs(tenant, "3", "/approvals");
  await ask(bo, "Month end", () => bo.page.getByLabel("Resource", { exact: true }).fill("payslips"));
  await bo.sees("The request is with its approver.");
  expect(await store.check("3", "payslips")).toBe("no_path");

  const ana = await visitAs(tenant, "2", "/approvals?show=all");
  await ana.button("Reject: Month end").click();
  await ana.sees("Bo Berg is given nothing", "dialog");
  await ana.page.keyboard.press("Escape");
  await ana.button("Approve: Month end").click();
  await ana.sees("Bo Berg is added to the team Payroll, and gets access to payslips.", "dialog");
  await ana.expectAccessible();
  await ana.decide("Approve", "Covers for Zoë");
  expect(await store.check("3", "payslips")).toBe("team_path");

  await ana.button("Revoke: Month end").click();
  await ana.sees("Bo Berg is removed from the team Payroll and loses payslips", "dialog");
  await ana.decide("Revoke", "Zoë is back");
  expect(await store.check("3", "payslips")).toBe("no_path");
});

test("a role is chosen by its name, its owner sees each request's end, and a requester withdraws one", async () => {
  const { tenant } = await setUp();
  const bo = await visitAs(tenant, "3", "/approvals?show=all");
  for (const [action, until] of Object.entries({ "Year end": "2080-01-01", "For good": "" })) {
    await ask(bo, action, async () => {
      await bo.page.getByLabel("Who decides").selectOption("role");
      await bo.page.getByLabel("Role", { exact: true }).selectOption({ label: "Internal auditor" });
      await bo.page.getByLabel("Until").fill(until);
    });
  }
  await bo.sees("for the role Internal auditor, with no end");
  await bo.button("Withdraw: For good").click();
  await bo.decide("Withdraw", "Asked twice");
  await bo.sees(/^Withdrawn$/);
  await bo.expectAccessible();

  const ida = await visitAs(tenant, "1", "/approvals");
  await ida.button("Approve: Year end").click();
  await ida.sees(/Bo Berg is given the role Internal auditor, until .*2080/, "dialog");
  await ida.decide("Approve", "Agreed");
  await ida.sees("Nothing waits for a decision");
});

test("a viewer's token that stands for a person is offered no request and no decision", async () => {
  const { store, tenant } = await setUp();
  await store.run("submit_approval", { worker: "3", action: "Month end", resource: "payslips" });
  const { result } = await store.run("open_review", { name: "Q1", team: "Stock" });
  const keeper = { tenantId: tenant.id, actor: "set-up" };
  const { token } = await createPersonToken(api.database, keeper, { role: "viewer", person: "2" });
  const tab = await openTab(url, { token });

  await tab.go(`/t/${tenant.name}/approvals`);
  await tab.sees("Month end");
  expect(await tab.button(/^(New request|Approve|Reject)/).count()).toBe(0);
  await tab.go(`/t/${tenant.name}/reviews/${result.reviewId}`);
  await tab.sees("Reviewer: Ana Ruiz");
  expect(await tab.button(/^(Keep|Revoke)/).count()).toBe(0);
});

test("a review says who else loses the team, marks who has left or lost it, and leaves nothing to decide once closed", async () => {
  const { store, tenant } = await setUp();
  await store.run("add_to_team", { team: "Stock", worker: "5" });
  const { result } = await store.run("open_review", { name: "Q1", team: "Stock" });
  const tab = await visit(tenant, `/reviews/${result.reviewId}`, { role: "admin" });
  const states = async () => (await tab.texts(".people .badge")).sort();

  await tab.button("Revoke: Bo Berg").click();
  await tab.sees("Ana Ruiz loses it too", "dialog");
  await tab.button("Revoke").click();
  await tab.sees("No longer has it");
  await tenant.sync(STAFF.slice(0, -1));
  await store.run("reassign_member", { worker: "4", manager: "1" });
  await tab.page.reload();
  expect(await states()).toEqual(["Has left", "No longer has it", "Revoked", "To decide", "To decide"]);
  expect(await tab.button(/^Keep: (Zoë|Ana)/).count()).toBe(0);
  await tab.expectAccessible();

  await tab.button("Close the review").click();
  await tab.preview();
  await tab.decide("Close the review", "Time is up");
  await tab.sees("Not decided", ".people");
  expect(await tab.page.locator("main").innerText()).not.toMatch(/to decide/i);
  const [file] = await Promise.all([
    tab.page.waitForEvent("download"),
    tab.button("Evidence as CSV").click(),
  ]);
  const rows = parse(await text(await file.createReadStream()), { columns: true, bom: true });
  expect(rows.map(({ workerId, verdict, access }) => `${workerId} ${verdict} ${access}`)).toEqual([
    "1 pending active",
    "2 ended ended",
    "3 revoked ended",
    "4 pending active",
    "5 ended left",
  ]);
});
