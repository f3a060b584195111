#!/usr/bin/env node
// Syncs one body's two public rosters with their own dates, in each order, and reads both trees back.
import { deepStrictEqual } from "node:assert";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { removeHome } from "../dist/src/platform/runtime/remove-home.js";

const [cases] = process.argv.slice(2);
// The files name only their months, so the year is arbitrary.
const DATES = { march: "2011-03-31", september: "2011-09-30" };
const home = mkdtempSync(join(tmpdir(), "orgline-dated-"));
const env = { ...process.env, ORGLINE_HOME: home, DATABASE_URL: "", TEMPORAL_ADDRESS: "" };
const fileOf = (month, name) => join(cases, `uk-inspectorate-${month}`, name);

function orgline(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ["bin/orgline.js", ...args, "--json"], {
    env,
    encoding: "utf8",
  });
  const isHeld = status === 2 && JSON.parse(stdout).status === "held";
  if (status !== 0 && !isHeld)
    throw new Error(`orgline ${args.join(" ")} exited with ${status}: ${stderr || stdout}`);
  return JSON.parse(stdout);
}

function tryOrder(months) {
  const tenant = ["--tenant", `${months[0]}-first`];
  for (const month of months) {
    // An id is a post, which passes from one holder to the next.
    const mapping = join(home, `${month}.yaml`);
    writeFileSync(mapping, `${readFileSync(fileOf(month, "mapping.yaml"), "utf8")}\nids: posts\n`);
    const dated = ["--mapping", mapping, "--effective", DATES[month], ...tenant];
    const { status, findings } = orgline("sync", fileOf(month, "roster.csv"), ...dated);
    // Half a year's changes come in one day, so the guard asks.
    if (status === "held")
      orgline(
        "quarantine",
        "resolve",
        findings[0].id,
        "--approve",
        "--reason",
        "Half a year apart",
        ...tenant,
      );
  }
  for (const month of months) {
    const members = orgline("export", "--as-of", DATES[month], ...tenant);
    const managers = Object.fromEntries(members.map((member) => [member.workerId, member.managerWorkerId]));
    deepStrictEqual(managers, JSON.parse(readFileSync(fileOf(month, "expected.json"), "utf8")).managers);
  }
  orgline("verify", ...tenant);
}

const orders = [Object.keys(DATES), Object.keys(DATES).reverse()];
let failed = 0;
try {
  orgline("up");
  for (const months of orders) {
    try {
      tryOrder(months);
    } catch (error) {
      failed += 1;
      console.log(`FAIL ${months.join(", then ")}: ${error.message}`);
    }
  }
} finally {
  await removeHome(home);
}
console.log(`cases: ${orders.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
