import { createHash, randomBytes } from "node:crypto";

export function newSecret(): string {
  return randomBytes(32).toString("base64url");
}

/** A secret is 256 random bits, so a slow hash would add nothing. */
export function hashOf(secret: string): Buffer {
  return createHash("sha256").update(secret).digest();
}
