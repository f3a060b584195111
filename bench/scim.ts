import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "../src/db/database.js";
import { readMembers } from "../src/people/members.js";
import { ensurePushSource, listPushedSources } from "../src/runs/receive-pushes.js";
import { packageRoot } from "../src/runtime/package-root.js";
import { ensureTenant } from "../src/tenants/tenants.js";
import { createToken } from "../src/tokens/tokens.js";
import { ROUNDS, secondsOf, type Timing, timingsView } from "./harness.js";
import { createUsers, type Endpoint, send, userNameOf, userOf } from "./scim-client.js";

const POLIS = "@boxyhq/saml-jackson@26.2.0";
const FEW = 1000;
const MANY = Number(process.env.BENCH_PEOPLE ?? 100_000);
const SAMPLES = 100;

/** Creates, against those of Ory Polis. */
export async function benchCreates(
  database: Database,
  databaseUrl: string,
  folder: string,
): Promise<string[]> {
  const polis = [
    "dist/bench/polis-server.js",
    installPolis(folder),
    await createPolisDatabase(database, databaseUrl),
  ];
  return withServer(polis, (line) => withOrgline(database, (bench) => bench.creates(JSON.parse(line))));
}

/** The delay of a push, and the requests that must not grow with a directory. */
export function benchGrowth(database: Database): Promise<string[]> {
  return withOrgline(database, (bench) => bench.growth());
}

function withOrgline(database: Database, work: (bench: ScimBench) => Promise<string[]>): Promise<string[]> {
  return withServer(["bin/orgline.js", "serve", "--port", "0"], (line) =>
    work(new ScimBench(database, `${line.replace(/.* /, "")}/scim/v2`)),
  );
}

/** The work is given the line in which the server prints its address. */
async function withServer(args: string[], work: (line: string) => Promise<string[]>): Promise<string[]> {
  const child = spawn(process.execPath, args, {
    cwd: packageRoot(),
    env: { ...process.env, ORGLINE_RATE_LIMIT: "1000000" },
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  try {
    for await (const line of createInterface(child.stdout))
      if (line.includes("http://")) return await work(line);
    throw new Error(`${args[0]} did not start.`);
  } finally {
    child.kill();
    await exited;
  }
}

function installPolis(folder: string): string {
  if (process.env.BENCH_POLIS_FOLDER) return process.env.BENCH_POLIS_FOLDER;
  const prefix = join(folder, "polis");
  execFileSync("npm", ["install", "--prefix", prefix, "--ignore-scripts", "--loglevel=error", POLIS]);
  return prefix;
}

async function createPolisDatabase(database: Database, databaseUrl: string): Promise<string> {
  await database.query("create database polis");
  return Object.assign(new URL(databaseUrl), { pathname: "polis" }).href;
}

class ScimBench {
  constructor(
    private readonly database: Database,
    private readonly url: string,
  ) {}

  async creates(polis: Endpoint): Promise<string[]> {
    const own = await this.#open("creates");
    const baseline: Timing = { work: "Polis answers", seconds: [] };
    const answered: Timing = { work: "Orgline answers", seconds: [], goal: { baseline, ratio: 0.5 } };
    const behind: Timing = { work: "Then the rest is published in", seconds: [] };
    for (let round = 0; round < ROUNDS; round += 1) {
      baseline.seconds.push(await secondsOf(async () => void (await createUsers(polis, round * FEW, FEW))));
      answered.seconds.push(await secondsOf(async () => void (await createUsers(own, round * FEW, FEW))));
      behind.seconds.push(await secondsOf(() => this.#published()));
    }
    const members = await readMembers(this.database, own.tenantId);
    if (members.length !== ROUNDS * FEW) throw new Error(`Only ${members.length} people were published.`);
    return [`${FEW} SCIM creates in each round, by 16 clients`, ...timingsView([baseline, answered, behind])];
  }

  async growth(): Promise<string[]> {
    const [few, many] = [await this.#atSize(FEW), await this.#atSize(MANY)];
    const compared = many.timings.map((timing, at) => ({
      ...timing,
      goal: { baseline: few.timings[at] as Timing, ratio: 1 },
    }));
    return [
      `${SAMPLES} requests in turn`,
      ...timingsView([...few.timings, ...compared]),
      few.delay,
      many.delay,
    ];
  }

  async #atSize(people: number): Promise<{ timings: Timing[]; delay: string }> {
    const to = await this.#open(`size-${people}`);
    const ids = await createUsers(to, 0, people);
    const outsiders = ids.splice(0, ROUNDS * SAMPLES);
    const members = ids.map((value) => ({ value }));
    const group = JSON.parse(await send(to, "POST", "/Groups", { displayName: "All", members })).id;
    await this.#published();

    const lookUp: Timing = { work: `Look up a userName among ${people}`, seconds: [] };
    const addMember: Timing = { work: `Add a member among ${people}`, seconds: [] };
    for (let round = 0; round < ROUNDS; round += 1) {
      lookUp.seconds.push(
        await timeSamples((at) => send(to, "GET", `/Users?filter=userName+eq+%22${userNameOf(at)}%22`)),
      );
      addMember.seconds.push(
        await timeSamples(() => {
          const Operations = [{ op: "add", path: "members", value: [{ value: outsiders.pop() }] }];
          return send(to, "PATCH", `/Groups/${group}`, { Operations });
        }),
      );
      await this.#published();
    }
    return { timings: [lookUp, addMember], delay: await this.#delay(to, people) };
  }

  async #delay(to: Endpoint, people: number): Promise<string> {
    const pushes = 40;
    const seconds: number[] = [];
    for (let at = 0; at < pushes; at += 1) {
      // Otherwise each push would meet the watcher of the outbox at the same point of its round.
      await sleep((37 * at) % 150);
      seconds.push(
        await secondsOf(() => send(to, "POST", "/Users", userOf(people + at)).then(() => this.#published())),
      );
    }
    const slow = seconds.toSorted((a, b) => a - b)[0.95 * pushes - 1]?.toFixed(2);
    return `Among ${people}, 95% of ${pushes} single pushes were published within ${slow} s (goal: 1 s)`;
  }

  async #open(tenant: string): Promise<Endpoint & { tenantId: number }> {
    const { id: tenantId } = await ensureTenant(this.database, tenant);
    const sourceId = await ensurePushSource(this.database, tenant, "idp");
    const { token } = await createToken(
      this.database,
      { tenantId, actor: "bench" },
      { role: "scim", sourceId },
    );
    return { url: this.url, token, tenantId };
  }

  async #published(): Promise<void> {
    while ((await listPushedSources(this.database)).length > 0) await sleep(20);
  }
}

function timeSamples(request: (at: number) => Promise<unknown>): Promise<number> {
  return secondsOf(async () => {
    for (let at = 0; at < SAMPLES; at += 1) await request(at);
  });
}
