import { execFile } from "node:child_process";
import { mkdir, readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);

/** Unpacks the packages under `root`, with whatever they need that the system lacks. It installs nothing. */
export async function unpackFromDebian(packages: string[], root: string, staging: string): Promise<void> {
  const [lists, archives] = [join(staging, "lists"), join(staging, "archives")];
  await rm(root, { recursive: true, force: true });
  for (const folder of [lists, archives]) await mkdir(join(folder, "partial"), { recursive: true });

  const settings = [`Dir::State::Lists=${lists}`, `Dir::Cache=${staging}`, "Debug::NoLocking=true"];
  const apt = (...args: string[]) => run("apt-get", [...settings.flatMap((one) => ["-o", one]), ...args]);
  await apt("update");
  await apt("install", "--yes", "--download-only", "--no-install-recommends", ...packages);
  for (const name of (await readdir(archives)).filter((one) => one.endsWith(".deb"))) {
    await run("dpkg-deb", ["--extract", join(archives, name), root]);
  }
}
