import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fileBrowser } from "../support/browser/tab.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";
import { STAFF } from "./set-up.js";

const { database, url: databaseUrl } = await fileDatabase();
const shell = new Shell(databaseUrl);
const openTab = await fileBrowser();

const PATIENTLY = { timeout: 60_000, interval: 200 };

/** Brings the next tick of the only schedule forward to now. */
async function tick(): Promise<void> {
  await database.query("update schedules set full_due_at = present_time()");
}

test("on a server with no settings, the first admin adds a folder whose schedule publishes a file", async () => {
  const { url, output } = await shell.serve();
  const tab = await openTab(url);
  const { page } = tab;
  await page.goto(/http\S+#\S+/.exec(output)?.[0] ?? "");
  await tab.link("Connect a system").click();
  await tab.link(/^File/).click();
  await page.getByLabel("Name of the source").fill("hr");
  await page.getByLabel("Path (optional)").fill("hr");
  await page.getByLabel("Sync everyone").selectOption("Every Monday at 02:00");
  await tab.button("Add the source").click();
  await tab.sees(join(".orgline", "drop", "default", "hr"), ".facts");
  await tab.sees("Next run", ".facts");

  await writeFile(join(shell.folder, ".orgline/drop/default/hr/staff.csv"), `${STAFF.join("\n")}\n`);
  await tick();

  const published = "select from runs where trigger = 'schedule' and status = 'published'";
  await expect.poll(async () => (await database.query(published)).rowCount, PATIENTLY).toBe(1);
  await page.reload();
  await tab.sees("Healthy");
  await tab.link("Overview").click();
  await tab.sees("5 people are in the tree.");
});
