import { createWriteStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { checksumOf } from "../../../../connectors/checksum.js";
import type { Payload } from "../../../../connectors/connector.js";
import { filePayload } from "../../../../connectors/file/file-payload.js";
import { MAX_BYTES, tooLarge } from "../../../../connectors/file/limits.js";
import { Problem } from "../../problem.js";

/** Takes a body to disk first, so that a slow sender holds neither memory nor a database connection. */
export async function withSpooledBody<T>(
  request: IncomingMessage,
  { name, sha256 }: { name: string; sha256?: string },
  work: (payload: Payload) => Promise<T>,
): Promise<T> {
  requireWithinLimit(Number(request.headers["content-length"] ?? 0), name);
  const folder = await mkdtemp(join(tmpdir(), "orgline-upload-"));
  try {
    const path = join(folder, "body");
    await pipeline(chunksOf(request, name), createWriteStream(path));
    const payload = { ...(await filePayload(path)), name };
    if (sha256 && sha256.toLowerCase() !== (await checksumOf(payload.open())))
      throw new Problem(400, "upload_incomplete", `${name} does not match its sha256. Send it again.`);
    return await work(payload);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function* chunksOf(request: IncomingMessage, name: string): AsyncGenerator<Buffer> {
  let size = 0;
  try {
    // Destroying the request would close the socket before the refusal is sent.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      size += chunk.length;
      requireWithinLimit(size, name);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof Problem || !request.readableAborted) throw error;
    throw new Problem(400, "upload_incomplete", `${name} did not arrive whole. Send it again.`);
  }
}

function requireWithinLimit(size: number, name: string): void {
  if (size > MAX_BYTES) throw new Problem(413, "too_large", tooLarge(name).message);
}
