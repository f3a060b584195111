import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { PROGRAM } from "../../support/command.js";
import { EVENTUALLY, isListening, newHome, settingsFor } from "./sandbox.js";

const PID_FILES = { PostgreSQL: "postgres/data/postmaster.pid", Temporal: "run/temporal.pid" };

/** A plain `orgline serve` on embedded servers of its own, to which a provider pushes. */
async function serve(home: string) {
  const env = { ...process.env, ...settingsFor(home).variables };
  const server = spawn(process.execPath, [PROGRAM, "serve", "--port", "0"], { env });
  const ended = Promise.all([once(server, "exit"), text(server.stderr)]).then(([[status], log]) => ({
    status,
    log,
  }));
  onTestFinished(async () => void (server.kill() && (await ended)));
  const [url] = /http\S+/.exec(String(await once(server.stdout, "data")));
  const run = (...args: string[]) =>
    execFileSync(process.execPath, [PROGRAM, ...args], { env, encoding: "utf8" });
  const token = run("token", "create", "--scim", "idp").trim();
  const viewer = run("token", "create", "--role", "viewer").trim();

  return {
    ended,
    pidOf: (name: string) => Number.parseInt(readFileSync(join(home, PID_FILES[name]), "utf8"), 10),
    /** Sends it again until it is acknowledged. */
    async push(userName: string): Promise<void> {
      const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
      const request = { method: "POST", headers, body: JSON.stringify({ userName }) };
      await expect
        .poll(async () => (await fetch(`${url}/scim/v2/Users`, request)).status, EVENTUALLY)
        .toBe(201);
    },
    async isPublished(workerId: string): Promise<boolean> {
      const headers = { authorization: `Bearer ${viewer}` };
      return (await fetch(`${url}/api/v1/people/${workerId}`, { headers })).ok;
    },
  };
}

test("under serve, each embedded server that is killed comes back, and what was pushed meanwhile is published", async () => {
  const server = await serve(newHome());
  await server.push("first");
  await expect.poll(() => server.isPublished("first"), EVENTUALLY).toBe(true);

  for (const name of Object.keys(PID_FILES)) {
    process.kill(server.pidOf(name), "SIGKILL");
    await server.push(`after${name}`);
    await expect.poll(() => server.isPublished(`after${name}`), EVENTUALLY).toBe(true);
  }
}, 240_000);

test("serve exits when its supervisor is killed, and the next one publishes what it had taken", async () => {
  const home = newHome();
  const server = await serve(home);
  const supervisor = execFileSync("ps", ["-o", "ppid=", "-p", String(server.pidOf("Temporal"))]);
  await server.push("ana");

  process.kill(Number(supervisor), "SIGKILL");

  expect(await server.ended).toEqual({ status: 1, log: expect.stringContaining("stopped unexpectedly") });
  const next = await serve(home);
  await expect.poll(() => next.isPublished("ana"), EVENTUALLY).toBe(true);
}, 240_000);

test("serve exits when a server cannot have its port back", async () => {
  const home = newHome();
  const server = await serve(home);
  const port = readFileSync(join(home, PID_FILES.PostgreSQL), "utf8").split("\n")[3];

  process.kill(server.pidOf("PostgreSQL"), "SIGKILL");
  await expect.poll(() => isListening(`127.0.0.1:${port}`), { ...EVENTUALLY, interval: 5 }).toBe(false);
  const squatter = createServer((socket) => socket.destroy()).listen(Number(port), "127.0.0.1");
  onTestFinished(() => void squatter.close());

  expect(await server.ended).toEqual({ status: 1, log: expect.stringContaining("stopped unexpectedly") });
}, 240_000);
