import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { removeHome } from "../../dist/src/platform/runtime/remove-home.js";
import { run } from "./python.js";

const ORGLINE = "bin/orgline.js";
const REQUEST_TIMEOUT_MS = 60_000;
const COMMAND_TIMEOUT_MS = 120_000;

/** Serves a temporary home. The work is given a function that opens the SCIM endpoint of a new tenant. */
export async function withServer(work) {
  const home = mkdtempSync(join(tmpdir(), "orgline-scim-"));
  const env = { ...process.env, ORGLINE_HOME: home, DATABASE_URL: "", TEMPORAL_ADDRESS: "" };
  const logFile = join(home, "serve.log");
  const log = openSync(logFile, "w");
  const server = spawn(process.execPath, [ORGLINE, "serve", "--port", "0"], {
    env,
    stdio: ["ignore", "pipe", log],
  });
  const exited = once(server, "exit");
  try {
    const url = await addressIn(server.stdout);
    if (!url) throw new Error(`The server did not start: ${readFileSync(logFile, "utf8")}`);
    await work(async (tenant) => {
      async function orgline(...args) {
        const command = [ORGLINE, ...args, "--tenant", tenant];
        return (await run(process.execPath, command, { env, timeout: COMMAND_TIMEOUT_MS })).stdout;
      }
      const token = (await orgline("token", "create", "--scim", "directory")).trim();
      return { baseUrl: `${url}/scim/v2`, token, orgline };
    });
  } finally {
    server.kill();
    await exited;
    closeSync(log);
    await removeHome(home);
  }
}

async function addressIn(output) {
  for await (const line of createInterface(output)) {
    const url = /^Orgline is listening on (\S+)/.exec(line)?.[1];
    if (url) return url;
  }
}

/** The suites bring their own URLs, so one that leads anywhere but to the endpoint is refused. */
export async function send({ baseUrl }, url, request) {
  if (!url.startsWith(`${baseUrl}/`)) throw new Error(`${url} is not under ${baseUrl}.`);
  const signal = AbortSignal.timeout(REQUEST_TIMEOUT_MS);
  const response = await fetch(url, { ...request, redirect: "error", signal });
  return { status: response.status, text: await response.text() };
}

/** Postman and Runscope both write a variable as {{name}}. */
export function fill(template, variables) {
  return template.replace(/\{\{(\w+)\}\}/g, (placeholder, name) => variables.get(name) ?? placeholder);
}
