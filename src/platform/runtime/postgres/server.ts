import { randomBytes } from "node:crypto";
import { chownSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../errors.js";
import { type Home, isRoot } from "../home.js";
import { Log } from "../log.js";
import type { Notify, RunningPostgres } from "../protocol.js";
import { Child } from "../supervisor/child.js";
import { stopLeftover } from "../supervisor/leftover.js";
import { LOOPBACK, startOnFreePort } from "../supervisor/listen.js";
import type { Started } from "../supervisor/supervised.js";
import { type Account, findUnprivilegedAccount } from "./account.js";
import { findPostgresPrograms } from "./programs.js";
import { prepareStorage } from "./storage.js";

const USER = "orgline";
const REMEDY = "To use another PostgreSQL server instead, set DATABASE_URL.";

const CONFIGURATION = [
  `listen_addresses=${LOOPBACK}`,
  "unix_socket_directories=",
  "timezone=UTC",
  "max_connections=200",
  // The details of an error quote the row.
  "log_error_verbosity=terse",
  // Room for a bulk COPY, and for the sorts and hashes of set-based writes.
  "shared_buffers=256MB",
  "work_mem=32MB",
  "max_wal_size=2GB",
  // There are no replicas. Commits are still flushed to disk.
  "wal_level=minimal",
  "max_wal_senders=0",
  "jit=off",
];

interface Cluster {
  home: Home;
  account: Account | undefined;
  programs: string;
  dataFolder: string;
  passwordFile: string;
}

export async function startPostgres(
  home: Home,
  notify: Notify,
  lastPort?: number,
): Promise<Started<RunningPostgres>> {
  const account = isRoot() ? findUnprivilegedAccount() : undefined;
  const programs = await findPostgresPrograms(account);
  const storage = prepareStorage(home, account, notify);
  const dataFolder = join(storage, "data");
  const cluster: Cluster = { home, account, programs, dataFolder, passwordFile: join(storage, "password") };

  if (!existsSync(dataFolder)) await initialise(cluster);
  await stopLeftover(join(dataFolder, "postmaster.pid"), `-D ${dataFolder}`);

  const password = readFileSync(cluster.passwordFile, "utf8");
  const settings = CONFIGURATION.flatMap((setting) => ["-c", setting]);
  const { child, port } = await startOnFreePort(
    {
      name: "The embedded PostgreSQL server",
      readyLine: /ready to accept connections/,
      remedy: REMEDY,
      start: (port) => run(cluster, "postgres", ["-D", dataFolder, "-p", String(port), ...settings]),
    },
    lastPort,
  );
  return {
    child,
    port,
    details: { url: `postgres://${USER}:${password}@${LOOPBACK}:${port}/postgres`, dataFolder },
  };
}

/** The data folder gets its name last, so an interrupted first run leaves none that is half made. */
async function initialise(cluster: Cluster): Promise<void> {
  removePartialData(dirname(cluster.dataFolder));
  // A name of its own, because an interrupted initdb may still be deleting its folder.
  const staging = `${cluster.dataFolder}.partial-${process.pid}`;
  writeNewPassword(cluster);

  const initdb = run(cluster, "initdb", [
    `--pgdata=${staging}`,
    `--username=${USER}`,
    `--pwfile=${cluster.passwordFile}`,
    "--auth=scram-sha-256",
    "--encoding=UTF8",
    "--locale=C",
    "--no-instructions",
  ]);
  if ((await initdb.ended) !== 0) {
    throw new InputError(`${initdb.log.explain("The embedded database could not be created.")}\n${REMEDY}`);
  }
  renameSync(staging, cluster.dataFolder);
}

function removePartialData(storage: string): void {
  for (const name of readdirSync(storage).filter((name) => name.includes(".partial-"))) {
    rmSync(join(storage, name), { recursive: true, force: true, maxRetries: 5 });
  }
}

function writeNewPassword({ passwordFile, account }: Cluster): void {
  rmSync(passwordFile, { force: true });
  writeFileSync(passwordFile, randomBytes(24).toString("hex"), { mode: 0o600, flag: "wx", flush: true });
  if (account) chownSync(passwordFile, account.uid, account.gid);
}

function run({ home, account, programs }: Cluster, program: string, args: string[]): Child {
  return new Child({
    command: [join(programs, program), ...args],
    // The user's PG* variables describe another server, and root's secrets are not for this account.
    env: { PATH: "/usr/bin:/bin", LC_ALL: "C" },
    log: new Log(home, "postgres"),
    stopSignal: "SIGINT",
    account,
  });
}
