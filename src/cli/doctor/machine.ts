import { statfs } from "node:fs/promises";
import { isLoopback } from "../../../connectors/login/loopback.js";
import type { Settings } from "../../platform/runtime/settings.js";
import type { Outcome } from "./check.js";
import { failed, ok, warning } from "./check.js";

const OLDEST_NODE = "20.19";
const LEAST_FREE_BYTES = 1e9;

export function checkNode(): Outcome {
  const { node } = process.versions;
  if (node.localeCompare(OLDEST_NODE, "en", { numeric: true }) >= 0) return ok(`Version ${node}.`);
  return failed(`Version ${node}.`, `Install Node ${OLDEST_NODE} or later.`);
}

export async function checkDisk(folder: string): Promise<Outcome> {
  const { bavail, bsize } = await statfs(folder);
  const detail = `${((bavail * bsize) / 1e9).toFixed(1)} GB free in ${folder}.`;
  if (bavail * bsize >= LEAST_FREE_BYTES) return ok(detail);
  return warning(detail, "Make room, or lower retention.payloadDays with `orgline settings set`.");
}

export function checkPublicUrl({ publicUrl }: Settings): Outcome {
  if (!publicUrl) return ok("Not set, so log-ins work only on loopback, and alerts have no links.");
  const { protocol, pathname } = new URL(publicUrl);
  if (pathname !== "/")
    return warning(
      `${publicUrl} has a path, below which the console does not work.`,
      "Give Orgline a host name of its own.",
    );
  if (protocol === "http:" && !isLoopback(publicUrl))
    return warning(
      `${publicUrl} sends tokens in the clear.`,
      "Put a proxy that ends TLS in front, and use https.",
    );
  return ok(publicUrl);
}
