import { createHash } from "node:crypto";

/** SHA-256, in hexadecimal. */
export async function checksumOf(chunks: AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

/** What stands around a checksum does not count: tools differ, and a file may have been renamed. */
export function checksumsIn(file: Buffer): string[] {
  // PowerShell writes UTF-16, in which each digit has a zero byte beside it.
  const text = file.toString("latin1").replaceAll("\0", "");
  return text.toLowerCase().match(/\b[0-9a-f]{64}\b/g) ?? [];
}
