import { InputError } from "../errors.js";
import { decrypt, encrypt } from "../runtime/cipher.js";
import type { Keyring } from "./keyring.js";

/** `place` is what they were encrypted with, and names them in the error. */
export function openBytes({ payloads }: Keyring, bytes: Buffer, place: string): Buffer {
  const plain = decrypt(payloads, bytes, place);
  if (plain) return plain;
  throw new DamagedError(`The stored ${place} is damaged. Restore the database, or sync the source again.`);
}

export function encryptBytes({ payloads }: Keyring, bytes: Buffer, place: string): Buffer {
  return encrypt(payloads, bytes, place);
}

export class DamagedError extends InputError {}

/** A webhook has no id until it is stored. */
export const WEBHOOK_PLACE = "webhook";
