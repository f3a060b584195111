import { createHash } from "node:crypto";
import { markedEncoding } from "./file/csv/decode.js";

/** SHA-256, in hexadecimal. */
export async function checksumOf(chunks: AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

/** What stands around a checksum does not count: tools differ, and a file may have been renamed. */
export function checksumsIn(file: Buffer): string[] {
  const encoding = markedEncoding(file)?.name === "UTF-16LE" ? "utf16le" : "utf8";
  return (
    file
      .toString(encoding)
      .toLowerCase()
      .match(/\b[0-9a-f]{64}\b/g) ?? []
  );
}
