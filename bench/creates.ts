import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { ROUNDS, secondsOf, type Timing, timingsView } from "./harness.js";
import { createUsers, type Endpoint } from "./scim-client.js";
import { type CreateDatabase, type Orgline, withOrgline, withServer } from "./servers.js";

const POLIS = "@boxyhq/saml-jackson@26.2.0";
const USERS = 1000;

/** SCIM creates, against those of Ory Polis. */
export async function benchCreates(createDatabase: CreateDatabase, folder: string): Promise<string[]> {
  const polis = ["dist/bench/polis-server.js", installPolis(folder), await createDatabase("polis")];
  const databaseUrl = await createDatabase("creates");
  return withServer(polis, {}, (line) => withOrgline(databaseUrl, (own) => race(own, JSON.parse(line))));
}

function installPolis(folder: string): string {
  if (process.env.BENCH_POLIS_FOLDER) return process.env.BENCH_POLIS_FOLDER;
  const prefix = join(folder, "polis");
  execFileSync("npm", ["install", "--prefix", prefix, "--ignore-scripts", "--loglevel=error", POLIS]);
  return prefix;
}

async function race(own: Orgline, polis: Endpoint): Promise<string[]> {
  const baseline: Timing = { work: "Polis answers", seconds: [] };
  const answered: Timing = { work: "Orgline answers", seconds: [], goal: { baseline, ratio: 0.33 } };
  const behind: Timing = { work: "Then the rest is published in", seconds: [] };
  for (let round = 0; round < ROUNDS; round += 1) {
    baseline.seconds.push(await secondsOf(() => createUsers(polis, round * USERS, USERS)));
    answered.seconds.push(await secondsOf(() => createUsers(own, round * USERS, USERS)));
    behind.seconds.push(await secondsOf(own.published));
  }
  await own.requireMembers(ROUNDS * USERS);
  return [`${USERS} SCIM creates in each round, by 16 clients`, ...timingsView([baseline, answered, behind])];
}
