import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { packageRoot } from "../../src/platform/runtime/package-root.js";
import { Shell } from "../support/command.js";
import { fileDatabase } from "../support/database.js";

const shell = new Shell((await fileDatabase()).url);
const example = (name: string) => join(packageRoot(), "examples", name);

test("the example of a host application checks access and reads a roll-up, and can be run again", async () => {
  const { url } = await shell.serve();
  await shell.run("sync", example("roster-mended.csv"));
  const token = (await shell.run("token create --role admin")).stdout.trim();
  const env = { ORGLINE_URL: url, ORGLINE_TOKEN: token };
  const runExample = () => promisify(execFile)(process.execPath, [example("host-app.js")], { env });

  const { stdout } = await runExample();

  expect(stdout.trim().split("\n")).toEqual([
    "132 may open report:pipeline, through Key accounts (132).",
    "130 may open report:pipeline, through Key accounts (130 → 131 → 132).",
    "121 may not open report:pipeline (no_path).",
    'Ravi Kapoor and below: {"headCount":4,"customers":1,"revenue":12500.5,"visits":4}',
  ]);
  expect((await runExample()).stdout).toBe(stdout);
});
