import type { Payload } from "./connector.js";

const CHUNK_BYTES = 1024 ** 2;

export function payloadOf(name: string, bytes: Buffer): Payload {
  async function* open(): AsyncGenerator<Buffer> {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
  return { name, size: bytes.length, open };
}
