import { spawnSync } from "node:child_process";
import { InputError } from "../../errors.js";

/** PostgreSQL refuses to run as root, so under root it runs as one of these. */
export interface Account {
  uid: number;
  gid: number;
}

export function findUnprivilegedAccount(): Account {
  const account = lookUp("orgline") ?? lookUp("postgres") ?? create("orgline") ?? lookUp("nobody");
  if (account) return account;
  throw new InputError(
    "PostgreSQL cannot run as root, and there is no account to run it as. " +
      "Create a user named orgline, or run the command as an ordinary user.",
  );
}

/** Whether the account can enter this folder or run this program, which depends on every folder above. */
export function canReach(account: Account, path: string): boolean {
  return spawnSync("/bin/sh", ["-c", 'test -x "$1"', "sh", path], { ...account, cwd: "/" }).status === 0;
}

function lookUp(name: string): Account | undefined {
  const uid = spawnSync("id", ["-u", name], { encoding: "utf8" });
  const gid = spawnSync("id", ["-g", name], { encoding: "utf8" });
  if (uid.status !== 0 || gid.status !== 0) return undefined;
  // Node takes signed ids, and macOS gives nobody the id -2.
  return { uid: Number(uid.stdout) | 0, gid: Number(gid.stdout) | 0 };
}

function create(name: string): Account | undefined {
  spawnSync("/usr/sbin/useradd", [
    "--system",
    "--user-group",
    "--no-create-home",
    "--shell=/bin/false",
    name,
  ]);
  return lookUp(name);
}
