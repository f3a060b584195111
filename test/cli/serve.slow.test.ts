import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { createToken } from "../../src/api/tokens/tokens.js";
import { ensureTenant } from "../../src/directory/tenants/tenants.js";
import { isWorkerPresent } from "../../src/worker/queue.js";
import { clientOf } from "../support/api.js";
import { Shell } from "../support/command.js";
import { createDatabase, fileDatabase } from "../support/database.js";
import { closedPort } from "../support/ports.js";
import { query } from "../support/query.js";

const { database, url: databaseUrl } = await fileDatabase();
const shell = new Shell(databaseUrl);
const patience = { timeout: 60_000 };

async function newToken(role: string, tenant = "default"): Promise<string> {
  const { id: tenantId } = await ensureTenant(database, tenant);
  return (await createToken(database, { tenantId, actor: "admin" }, { role })).token;
}

test("a server that is told to stop finishes the upload in hand", async () => {
  const token = await newToken("operator");
  const { server, url, log } = await shell.serve();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const upload = request(`${url}/api/v1/sources/hr/uploads`, {
    method: "POST",
    headers: { authorization: `Bearer ${token}`, "content-type": "text/csv", expect: "100-continue" },
  });
  await once(upload, "continue");

  server.kill("SIGTERM");
  const exited = once(server, "exit");
  await expect.poll(() => log.join(), patience).toContain("stopping");
  upload.end("id,name,manager id\n1,Maren Holt,\n2,Priya Raman,1\n");

  const [response] = await once(upload, "response");
  expect(JSON.parse(await text(response))).toMatchObject({ status: "published", counts: { published: 2 } });
  expect(await exited).toEqual([0, null]);
  await expect.poll(() => isWorkerPresent(database), patience).toBe(false);
  expect(log.map((line) => JSON.parse(line).msg)).toContain("request");
  expect(log.join()).not.toMatch(/Maren|orgline_/);
});

test("neither a step's error nor a crash of the worker is quoted in the log", async () => {
  const token = await newToken("operator");
  // A sequence counts even what is rolled back, so this fails once.
  await database.query(`
    create sequence attempts;
    create function fail_once() returns trigger language plpgsql as $$
    begin
      if nextval('attempts') = 1 then raise exception E'Bad row\\nMaren Holt'; end if;
      return null;
    end $$;
    create trigger fail_once after insert on run_lines execute function fail_once()`);
  const crash = shell.write(
    "crash.cjs",
    `const fs = require("node:fs");
     if (process.argv[2] === "worker" && !fs.existsSync("crashed")) {
       fs.writeFileSync("crashed", "");
       throw new Error("Bad row\\nMaren Holt");
     }`,
  );
  const { server, url, log } = await shell.serve({ NODE_OPTIONS: `--require ./${crash}` });

  await clientOf(url, token)("POST", "/api/v1/sources/hr/uploads", "id,name,manager id\n1,Maren Holt,\n");
  server.kill("SIGTERM");
  await once(server, "close");

  const lines = log.map((line) => JSON.parse(line));
  const frames = expect.arrayContaining([expect.stringContaining("crash.cjs")]);
  expect(lines).toContainEqual(expect.objectContaining({ status: 1, frames }));
  expect(lines).toContainEqual(
    expect.objectContaining({ from: "worker", activityType: "normalize", code: "P0001" }),
  );
  expect(log.join()).not.toMatch(/Bad row|Maren/);
});

test("a killed server leaves no worker behind, and a taken port is named", async () => {
  const { server, url } = await shell.serve();
  await expect.poll(() => isWorkerPresent(database), patience).toBe(true);

  const second = await shell.runWith({}, `serve --port ${new URL(url).port}`);
  server.kill("SIGKILL");

  expect([second.status, second.stderr]).toEqual([1, expect.stringContaining("EADDRINUSE")]);
  await expect.poll(() => isWorkerPresent(database), patience).toBe(false);
});

test("a server whose database fails after it has opened its port ends, so that it can be started again", async () => {
  await database.query(`
    create function refuse_link() returns trigger language plpgsql as $$ begin raise 'Gone'; end $$;
    create trigger refuse_link before update of link_hash on installation execute function refuse_link()`);

  const { status } = await shell.runWith({}, "serve --port 0");

  await database.query("drop function refuse_link cascade");
  expect(status).toBe(1);
});

test("a worker whose database fails while it starts ends, and takes no more steps", async () => {
  // A parameter of no stated type is taken for text, so this is called in place of PostgreSQL's own.
  await database.query(`
    create function pg_advisory_lock_shared(text, integer) returns void language plpgsql as $$
    begin raise 'Gone'; end $$`);

  const { status } = await shell.runWith({}, "worker");

  await database.query("drop function pg_advisory_lock_shared(text, integer)");
  expect(status).toBe(1);
});

test("without Temporal the server reads and takes pushes and hurried uploads, which are published when it is back", async () => {
  const token = await newToken("admin");
  const { server, url } = await shell.serve({ TEMPORAL_ADDRESS: `127.0.0.1:${await closedPort()}` });
  const admin = clientOf(url, token);

  expect((await admin("GET", "/readyz")).status).toBe(200);
  expect((await admin("GET", "/api/v1/people")).status).toBe(200);
  const hurried = clientOf(url, await newToken("admin", "hurried"));
  const upload = ["POST", "/api/v1/sources/hr/uploads", "id,name,manager id\n1,Maren Holt,\n"] as const;
  expect((await hurried(...upload, { prefer: "respond-async" })).status).toBe(202);
  const reply = await admin(...upload);
  expect([reply.status, reply.body.code]).toEqual([503, "unavailable"]);
  const provider = clientOf(url, (await shell.run("token create --scim idp --tenant late")).stdout.trim());
  expect((await provider("POST", "/scim/v2/Users", { userName: "head" })).status).toBe(201);
  server.kill("SIGTERM");
  expect(await once(server, "exit")).toEqual([0, null]);

  await shell.startWorker();
  await expect.poll(() => shell.json("export --tenant late"), patience).toMatchObject([{ workerId: "head" }]);
  await expect
    .poll(() => shell.json("runs --tenant hurried"), patience)
    .toMatchObject([{ status: "published" }]);
  expect((await shell.json("runs"))[0]).toMatchObject({ status: "failed" });
});

test("a server ends when a newer release migrates its database, and does not start again", async () => {
  const DATABASE_URL = await createDatabase(onTestFinished);
  const { server, log } = await shell.serve({ DATABASE_URL });

  await query(DATABASE_URL, "insert into orgline_migrations values ('9999-later.sql')");

  expect(await once(server, "close")).toEqual([1, null]);
  expect(log.at(-1)).toContain("written by a newer Orgline");
  expect((await shell.runWith({ DATABASE_URL }, "worker")).stderr).toContain("written by a newer Orgline");
});
