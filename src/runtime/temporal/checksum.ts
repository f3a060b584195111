import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { basename } from "node:path";

export async function assertChecksum(file: string, expected: string | undefined): Promise<void> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  const actual = hash.digest("hex");
  if (actual !== expected) {
    throw new Error(`${basename(file)} has an unexpected SHA-256 checksum (${actual}), so it was discarded.`);
  }
}
