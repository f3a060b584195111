import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { checksumOf } from "../../../../connectors/checksum.js";

export async function assertChecksum(file: string, expected: string | undefined): Promise<void> {
  const actual = await checksumOf(createReadStream(file));
  if (actual !== expected) {
    throw new Error(`${basename(file)} has an unexpected SHA-256 checksum (${actual}), so it was discarded.`);
  }
}
