import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { TEMPORAL_VERSION } from "./version.js";

export const OFFICIAL_RELEASES = "https://github.com/temporalio/cli/releases/download";

/** Fetches the release archive into a folder, and returns the path of its program. */
export async function downloadRelease(releasesUrl: string, folder: string): Promise<string> {
  const architecture = process.arch === "x64" ? "amd64" : process.arch;
  const name = `temporal_cli_${TEMPORAL_VERSION}_${process.platform}_${architecture}.tar.gz`;
  const releaseUrl = `${releasesUrl.replace(/\/$/, "")}/v${TEMPORAL_VERSION}`;

  const checksums = await fetchFile(releaseUrl, "checksums.txt");
  const bytes = await fetchFile(releaseUrl, name);
  const checksum = createHash("sha256").update(bytes).digest("hex");
  if (checksum !== listedChecksum(checksums.toString(), name)) {
    throw new Error(`${name} has an unexpected SHA-256 checksum (${checksum}), so it was discarded.`);
  }

  const archive = join(folder, name);
  await writeFile(archive, bytes);
  await promisify(execFile)("tar", ["-xzf", archive, "--no-same-owner", "-C", folder, "temporal"]);
  return join(folder, "temporal");
}

async function fetchFile(releaseUrl: string, name: string): Promise<Buffer> {
  const { host } = new URL(releaseUrl);
  const response = await fetch(`${releaseUrl}/${name}`).catch(() => {
    throw new Error(`${host} cannot be reached.`);
  });
  if (!response.ok) throw new Error(`${host} answered ${response.status} for ${name}.`);
  return Buffer.from(await response.arrayBuffer());
}

/** Each line of the list is a checksum and a file name. */
function listedChecksum(list: string, name: string): string | undefined {
  const rows = list.split("\n").map((line) => line.trim().split(/\s+/));
  return rows.find((row) => row[1] === name)?.[0];
}
