import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { send } from "./server.js";

const CORE = "urn:ietf:params:scim:schemas:core:2.0";
const ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";
const TOKEN = "token-of-the-directory";
/** More than fit on one page. */
const PEOPLE = 210;

/** Pulls from scim2-server, which shares no code or author with Orgline. */
export async function pullFromServer({ orgline }, bin) {
  const port = await freePort();
  const server = spawn(join(bin, "scim2-server"), ["--port", port, "--bearer-token", TOKEN], {
    stdio: "ignore",
  });
  const exited = once(server, "exit");
  try {
    const baseUrl = `http://127.0.0.1:${port}/v2`;
    const file = join(bin, "source.json");
    writeFileSync(file, JSON.stringify({ kind: "scim", url: baseUrl, token: TOKEN }));
    await orgline("source", "add", "pulled", "--config", file);
    const json = async (...args) => JSON.parse(await orgline(...args, "--json"));
    return await checkPulls(await clientOf(baseUrl), json);
  } finally {
    server.kill();
    await exited;
  }
}

async function checkPulls(call, orgline) {
  const ids = [];
  for (let at = 0; at < PEOPLE; at += 1) {
    const manager = at > 0 ? { value: ids[(at - 1) >> 2] } : undefined;
    const user = { userName: `user${at}@example.com`, [ENTERPRISE]: { employeeNumber: `w${at}`, manager } };
    ids.push((await call("POST", "Users", { schemas: [`${CORE}:User`, ENTERPRISE], ...user })).id);
  }
  const members = [{ value: ids[1] }, { value: ids[2] }];
  await call("POST", "Groups", { schemas: [`${CORE}:Group`], displayName: "Leads", members });

  await orgline("sync", "--source", "pulled");
  const people = await orgline("export");
  const links = Object.fromEntries(people.map((one) => [one.workerId, one.managerWorkerId]));
  const expected = Object.fromEntries(ids.map((_, at) => [`w${at}`, at > 0 ? `w${(at - 1) >> 2}` : null]));
  const team = (await orgline("team", "members", "Leads")).map(({ workerId, kind }) => `${workerId} ${kind}`);
  await call("DELETE", `Users/${ids.at(-1)}`);
  const { counts } = await orgline("sync", "--source", "pulled");
  return [
    caseOf("The tree is the server's", links, expected),
    caseOf("A group is a team", team, ["w0 inherited", "w1 direct", "w2 direct"]),
    caseOf("A deleted user leaves", [counts.removed, counts.published], [1, PEOPLE - 1]),
  ];
}

function caseOf(name, actual, expected) {
  return { name, failures: isDeepStrictEqual(actual, expected) ? [] : [`got ${JSON.stringify(actual)}`] };
}

/** Resolves when the server answers. */
async function clientOf(baseUrl) {
  const headers = { Authorization: `Bearer ${TOKEN}`, "Content-Type": "application/scim+json" };
  async function call(method, path, body) {
    const request = { method, headers, body: JSON.stringify(body) };
    const { status, text } = await send({ baseUrl }, `${baseUrl}/${path}`, request);
    if (status >= 300) throw new Error(`${method} ${path} gave ${status}: ${text}`);
    return text && JSON.parse(text);
  }
  for (let attempt = 0; attempt < 120 && !(await call("GET", "Users").catch(() => false)); attempt += 1) {
    await sleep(500);
  }
  return call;
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return String(port);
}
