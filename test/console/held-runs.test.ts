import { expect, test } from "vitest";
import {
  changed,
  companyOf,
  fileOf,
  idOf,
  personOf,
  sortedAlone,
  staffOf,
} from "../publish/guard/company.js";
import { PHONE } from "../support/browser/tab.js";
import { fileConsole } from "./set-up.js";

const { api, visit } = await fileConsole();
const PEOPLE = companyOf(40);

test("a mass change shows each field with examples, and is approved in one step", async () => {
  const tenant = await api.tenant(fileOf(PEOPLE));
  const moved = changed(PEOPLE, staffOf(PEOPLE, 12), { manager: idOf(0), department: "<b>Archive</b>" });
  await tenant.sync(fileOf(sortedAlone(moved, "email")));
  const tab = await visit(tenant, "");

  await tab.page.getByText("The source hr is blocked").click();

  await tab.sees("Too many changes at once", "article");
  const rows = await tab.texts("article tbody tr");
  expect(rows.map((row) => /^\D+\d+/.exec(row)?.[0].replace(/\s+/g, " "))).toEqual([
    "Email 39",
    "Department 12",
    "Manager 12",
  ]);
  expect(rows[0]).toContain(`${PEOPLE[1].name}: ${PEOPLE[1].email} → `);
  expect(rows[1]).toContain("→ <b>Archive</b>");
  await tab.expectAccessible();
  await tab.page.setViewportSize(PHONE);
  await tab.expectAccessible();

  await tab.button("Publish it all the same").click();
  await tab.decide("Publish the run", "The reorganisation");
  await tab.sees("The quarantine is empty");
  expect((await tenant.exported()).filter(({ department }) => department === "<b>Archive</b>")).toHaveLength(
    12,
  );
});

test("after a rejection the source shows as blocked, Import promises nothing, and the link approves", async () => {
  const tenant = await api.tenant(fileOf(PEOPLE));
  const later = fileOf([...PEOPLE.slice(0, 20), personOf(40)]);
  await tenant.sync(fileOf(PEOPLE.slice(0, 20)));
  await tenant.decide("churn_spike", { kind: "reject" });
  await tenant.sync(later);
  const tab = await visit(tenant, "");

  await tab.sees("The source hr is blocked");
  await tab.sees("Blocked", "table");
  expect(await tab.page.getByText(/Nothing needs you|Healthy/).count()).toBe(0);

  await tab.link("Import").click();
  await tab.drop("later.csv", later);
  await tab.sees("This file would be held");
  await tab.sees("already rejected");
  expect(await tab.button("Publish").count()).toBe(0);

  await tab.go(`/t/${tenant.name}/sources/hr`);
  await tab.sees("This source is blocked");
  await tab.link("Review it").click();
  await tab.sees("This run was rejected");
  await tab.button("Publish it all the same").click();
  await tab.decide("Publish the run", "They did leave");
  await expect.poll(async () => (await tenant.members()).length).toBe(21);
  await tab.go(`/t/${tenant.name}`);
  await tab.sees("Nothing needs you");
});
