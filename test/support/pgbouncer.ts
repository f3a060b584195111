import { writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { createHome, isRoot } from "../../src/platform/runtime/home.js";
import { Log } from "../../src/platform/runtime/log.js";
import { Child } from "../../src/platform/runtime/supervisor/child.js";
import { LOOPBACK, startOnFreePort } from "../../src/platform/runtime/supervisor/listen.js";
import { installOnce } from "../../src/platform/runtime/temporal/install.js";
import { cachedProgram, isProgram } from "../../src/platform/runtime/temporal/program.js";
import { newHome } from "../platform/runtime/sandbox.js";
import { unpackFromDebian } from "./debian.js";

const START_SCRIPT = `#!/bin/sh
root="$(dirname "$0")/root"
LD_LIBRARY_PATH="$root/usr/lib/$(uname -m)-linux-gnu" exec "$root/usr/sbin/pgbouncer" "$@"
`;

/** Puts PgBouncer in front of a database until the test ends, and gives the URL that leads through it. */
export async function throughPgBouncer(url: string, settings: string[]): Promise<string> {
  const program = await findPgBouncer();
  const home = createHome(newHome());
  const { hostname, port: serverPort, username, password } = new URL(url);
  const [file, users] = [join(home.run, "pgbouncer.ini"), join(home.run, "users.txt")];
  writeFileSync(users, `"${username}" "${decodeURIComponent(password)}"\n`);

  const { child, port } = await startOnFreePort({
    name: "PgBouncer",
    readyLine: /process up/,
    remedy: "",
    start(port) {
      const lines = [
        ...["[databases]", `* = host=${hostname} port=${serverPort || 5432}`],
        ...["[pgbouncer]", `listen_addr = ${LOOPBACK}`, `listen_port = ${port}`, "unix_socket_dir ="],
        ...["auth_type = scram-sha-256", `auth_file = ${users}`, ...settings],
      ];
      writeFileSync(file, `${lines.join("\n")}\n`);
      const command = [program, ...(isRoot() ? ["--user=nobody"] : []), file];
      return new Child({
        command,
        env: { PATH: process.env.PATH },
        log: new Log(home, "pgbouncer"),
        stopSignal: "SIGTERM",
      });
    },
  });
  onTestFinished(() => child.stop());
  return Object.assign(new URL(url), { host: `${LOOPBACK}:${port}` }).href;
}

async function findPgBouncer(): Promise<string> {
  const cached = cachedProgram("pgbouncer", "debian", process.env);
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  const found = [...folders.map((folder) => join(folder, "pgbouncer")), cached].find(isProgram);
  if (found) return found;

  await installOnce(cached, async (staging) => {
    await unpackFromDebian(["pgbouncer"], join(dirname(cached), "root"), staging);
    writeFileSync(join(staging, "start"), START_SCRIPT);
    return join(staging, "start");
  }).catch((cause) => {
    throw new Error("PgBouncer could not be fetched with apt-get. Put one on the PATH.", { cause });
  });
  return cached;
}
