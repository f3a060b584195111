import { mkdtemp, rename, rm, utimes, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { getSource } from "../../src/directory/tenants/sources.js";
import { receivePull } from "../../src/ingest/runs/receive.js";
import type { TestTenant } from "../support/tenant.js";
import { fileConsole, HEADER, STAFF } from "./set-up.js";

const root = await mkdtemp(join(tmpdir(), "orgline-drop-"));
vi.stubEnv("ORGLINE_DROP_ROOT", root);
afterAll(async () => {
  vi.unstubAllEnvs();
  await rm(root, { recursive: true });
});
const { api, visit } = await fileConsole();

const MANY = [...STAFF, ...Array.from({ length: 12 }, (_, n) => `${n + 10},Clerk ${n},3,Clerk,Supply`)];

test("an admin adds a scheduled folder, and its test says what a sync would come to", async () => {
  const tenant = await api.tenant();
  const folder = join(root, tenant.name, "hr");
  const tab = await visit(tenant, "/new-source?kind=csv", { role: "admin" });
  const { page } = tab;
  const path = page.getByLabel("Path (optional)");
  await page.getByLabel("Name of the source").fill("hr");
  await tab.sees(join(root, tenant.name));
  await path.fill("../other");
  await page.getByLabel("Sync everyone").selectOption("Every night at 02:00");
  await page.getByText("More settings").click();
  await page.getByLabel("Seconds to wait for a file").fill("0");
  await tab.button("Add the source").click();
  await tab.sees("This leads out of", ".field");
  await path.fill("hr");
  await tab.button("Add the source").click();
  await tab.sees(folder, ".facts");
  await tab.sees("Every night at 02:00", ".facts");

  async function testWith(lines: string[], verdict: string | RegExp, name = "staff.csv") {
    await writeFile(join(folder, name), `${lines.join("\n")}\n`);
    await tab.button("Test").click();
    await tab.sees(verdict, "dialog");
    await tab.button("Close").click();
  }
  await testWith(MANY, "The source works");
  expect(await tenant.select("select from payloads where tenant_id = $1")).toEqual([]);
  await (await api.client(tenant))("POST", "/api/v1/sources/hr/syncs");
  await testWith(["id,name", "1,Ida Holm"], /there is no column "manager"/);
  await testWith(STAFF, "A sync would be held");
  await testWith([...MANY, "6,Di Falk,99,Rep,Sales"], "It would leave 1 finding to decide");
  await rm(join(folder, "staff.csv"));
  await writeFile(join(folder, "old.csv"), MANY.join("\n"));
  await utimes(join(folder, "old.csv"), 1000, 1000);
  await tab.button("Test").click();
  await tab.sees("is older than the staff.csv that was synced", "dialog");
  await tab.button("Close").click();
  expect([await tenant.findings(), (await tenant.members()).length]).toEqual([[], MANY.length - 1]);

  await tab.link("Edit").click();
  await path.fill("");
  await tab.button("Save").click();
  await tab.sees("This has nothing to fetch", ".field");
  await tab.expectAccessible();
  await page.getByLabel("Sync everyone").selectOption("Never");
  await page.getByLabel("Seconds to wait for a file").fill("");
  await tab.button("Save").click();
  await tab.link("Import a file").waitFor();
});

async function tick(tenant: TestTenant): Promise<string> {
  const source = await getSource(api.database, tenant.id, "hr");
  const options = { tenantId: tenant.id, source: "hr", actor: "schedule", dryRun: false, incremental: false };
  const runId = await receivePull(api.database, source, { ...options, trigger: "schedule" });
  await api.execute(runId).catch(() => {});
  return (
    await tenant.select<{ status }>("select status from runs where tenant_id = $1 and id = $2", runId)
  )[0].status;
}

test("a failing first sync needs attention, also after its folder was away for a while", async () => {
  const tenant = await api.tenant();
  const folder = join(root, tenant.name, "hr");
  const admin = await api.client(tenant);
  await admin("PUT", "/api/v1/sources/hr", { config: { path: "hr", quietSeconds: 0 } });
  await writeFile(join(folder, "staff.csv"), "colour,shape\nred,round\nred,round\n");
  const statuses = [await tick(tenant)];
  await rename(folder, `${folder}-away`);
  statuses.push(await tick(tenant));
  await rename(`${folder}-away`, folder);
  statuses.push(await tick(tenant));
  expect(statuses).toEqual(["failed", "failed", "skipped"]);

  const tab = await visit(tenant, "");

  await tab.sees("Needs attention");
  expect(await tab.texts(".tasks li")).toEqual([
    expect.stringMatching(/hr is failing.*looks like a worker id/),
  ]);
  expect(await tab.page.locator("main").innerText()).not.toMatch(/columns\.id|headerLine/);
});

test("an import takes no name that is in use, names no key, and offers no Publish that would do nothing", async () => {
  const tenant = await api.tenant();
  const admin = await api.client(tenant);
  await tenant.sync(STAFF, { source: "file" });
  await admin("POST", "/api/v1/sources/file/remove", { reason: "Replaced" });
  const tab = await visit(tenant, "/import");
  const { page } = tab;
  const name = page.getByLabel("Name of the source");
  expect(await name.inputValue()).toBe("");
  await name.fill("file");
  await tab.sees("A source of this name was removed.");

  await admin("PUT", "/api/v1/sources/trial", { config: { mode: "dry_run" } });
  await page.reload();
  await page.getByLabel("Source", { exact: true }).selectOption("A new source…");
  await name.fill("trial");
  await tab.sees("There is a source of this name already.");
  const file = { name: "staff.csv", mimeType: "text/csv", buffer: Buffer.from(STAFF.join("\n")) };
  await page.locator("input[type=file]").setInputFiles(file);
  await tab.sees("Give the new source another name");

  await page.getByLabel("Source", { exact: true }).selectOption("trial");
  await tab.drop("staff.csv", [HEADER, "7,Eva Gran,,Chief,Board"]);
  await tab.sees("This source only previews its runs");
  expect(await tab.button("Publish").count()).toBe(0);

  await page.getByText("File options", { exact: true }).click();
  await page.getByLabel("Header line").fill("0");
  await tab.button("Check again").click();
  await tab.sees(/^Header line must be/, "[role=alert]");
});
