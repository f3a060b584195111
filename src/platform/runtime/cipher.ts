import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";

const CIPHER = "aes-256-gcm";
export const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Gives the nonce, the tag and the ciphertext. `place` must be given again, so they cannot be moved. */
export function encrypt(
  key: Buffer,
  plain: Buffer,
  place = "",
  nonce: Buffer = randomBytes(NONCE_BYTES),
): Buffer {
  const cipher = createCipheriv(CIPHER, key, nonce).setAAD(Buffer.from(place));
  const parts = [cipher.update(plain), cipher.final()];
  return Buffer.concat([nonce, cipher.getAuthTag(), ...parts]);
}

/** Undefined if the bytes are damaged, or are of another key or place. */
export function decrypt(key: Buffer, bytes: Buffer, place = ""): Buffer | undefined {
  try {
    const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAAD(Buffer.from(place)).setAuthTag(bytes.subarray(NONCE_BYTES, NONCE_BYTES + TAG_BYTES));
    const plain = decipher.update(bytes.subarray(NONCE_BYTES + TAG_BYTES));
    decipher.final();
    return plain;
  } catch {
    return undefined;
  }
}

/** Each use has a key of its own. */
export function deriveKey(secret: string, use: string, length = 32): Buffer {
  return Buffer.from(hkdfSync("sha256", secret, "", use, length));
}
