import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { expect, inject, onTestFinished, test } from "vitest";
import { loadOwnKinds } from "../../../connectors/own-kinds.js";
import { startWorker } from "../../../src/api/library/index.js";
import { temporaryFolder } from "../../platform/runtime/sandbox.js";
import { Shell } from "../../support/command.js";
import { fileDatabase } from "../../support/database.js";

const { database, url } = await fileDatabase();
const shell = new Shell(url);
const CONNECTOR = resolve("examples/acme-connector.js");

async function startAcme(staff: object[]): Promise<string> {
  const server = createServer((request, response) => {
    const page = Number(request.url.split("=")[1]);
    response.statusCode = request.headers.authorization === "Bearer open-sesame" ? 200 : 401;
    response.end(JSON.stringify({ staff: staff.slice(2 * page - 2, 2 * page), total: staff.length }));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

test("a worker with a connector of one's own pulls its source, whose secret is sealed", async () => {
  const staff = [
    { id: "1", name: "Maren Holt" },
    { id: "2", manager: "1" },
    { id: "3", manager: "2" },
  ];
  shell.write(
    "acme.json",
    JSON.stringify({ kind: "acme", url: await startAcme(staff), token: "open-sesame" }),
  );
  const env = { DATABASE_URL: url, TEMPORAL_ADDRESS: inject("temporalAddress") };
  const worker = await startWorker({ connectors: [CONNECTOR], env });
  onTestFinished(() => worker.stop());
  const run = (command: string) => shell.runWith({ ORGLINE_CONNECTORS: CONNECTOR }, command);

  await run("source add hr --config acme.json");
  const first = await run("sync --source hr");
  staff.pop();
  const second = await run("sync --source hr");
  const without = await shell.run("sync --source hr");

  expect(first.stdout).toContain("3 members (3 added");
  expect(second.stdout).toContain("2 members (0 added, 0 changed, 1 removed)");
  expect(without.stderr).toContain('no connector of the kind "acme". Name its module in ORGLINE_CONNECTORS');
  expect((await database.query("select config from sources where name = 'hr'")).rows).toMatchObject([
    { config: { token: { keyId: expect.any(String) } } },
  ]);
});

const KIND = '{ label: "Own", settings: { url: 1 }, delivery: "pages", load() {} }';

test.each([
  ["export default {", "cannot be loaded"],
  [`export default ${KIND}`, "names no kind"],
  [`export default { csv: ${KIND} }`, '"csv" is there already'],
  [`export default { own: { ...${KIND}, load: undefined } }`, "needs a label, settings and load"],
  [`export default { own: { ...${KIND}, settings: {} } }`, "needs a url or a path"],
])("the module `%s` is refused", async (text, message) => {
  const module = join(temporaryFolder(), "own.mjs");
  writeFileSync(module, text);

  await expect(loadOwnKinds(module, ["csv"])).rejects.toThrow(message);
});
