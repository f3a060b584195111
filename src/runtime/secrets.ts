import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";
import { InputError } from "../errors.js";
import { ensureSecretKey, findSecretKey } from "./secret-key.js";
import { readSettings } from "./settings.js";

export interface Sealed {
  /** Tells a wrong key from a damaged secret. */
  keyId: string;
  /** The nonce, the tag and the ciphertext, in base64. */
  data: string;
}

/** The fault is the installation's, and not that of whoever needs the secret. */
export class SealError extends InputError {}

const CIPHER = "aes-256-gcm";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
const REMEDY = "or give the secret again with `orgline source add`.";

export function isSealed(value: unknown): value is Sealed {
  return typeof value === "object" && value !== null && "keyId" in value;
}

export function seal(secret: string, settings = readSettings()): Sealed {
  const { key, keyId } = derive(ensureSecretKey(settings));
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, key, nonce);
  const ciphertext = Buffer.concat([cipher.update(secret, "utf8"), cipher.final()]);
  return { keyId, data: Buffer.concat([nonce, cipher.getAuthTag(), ciphertext]).toString("base64") };
}

export function unseal({ keyId, data }: Sealed, settings = readSettings()): string {
  const found = findSecretKey(settings);
  const ours = found === undefined ? undefined : derive(found);
  if (ours?.keyId !== keyId) {
    throw new SealError(
      `The source's secret was sealed with key ${keyId}, but ${ours ? `the key here is ${ours.keyId}` : "there is no key here"}. ` +
        `Set ORGLINE_SECRET_KEY to the key that sealed it, ${REMEDY}`,
    );
  }
  const bytes = Buffer.from(data, "base64");
  try {
    const nonce = bytes.subarray(0, NONCE_BYTES);
    const decipher = createDecipheriv(CIPHER, ours.key, nonce, { authTagLength: TAG_BYTES });
    decipher.setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
    const ciphertext = bytes.subarray(NONCE_BYTES + TAG_BYTES);
    return Buffer.concat([decipher.update(ciphertext), decipher.final()]).toString("utf8");
  } catch {
    throw new SealError(`The source's sealed secret is damaged. Restore the database, ${REMEDY}`);
  }
}

function derive(secretKey: string): { key: Buffer; keyId: string } {
  const bytesFor = (use: string, length: number) =>
    Buffer.from(hkdfSync("sha256", secretKey, "", use, length));
  return { key: bytesFor("orgline secrets", 32), keyId: bytesFor("orgline key id", 4).toString("hex") };
}
