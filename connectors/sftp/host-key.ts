import { hash } from "node:crypto";

export interface HostKey {
  /** As OpenSSH prints it: `SHA256:` and unpadded base64. */
  fingerprint: string;
  /** Such as `ssh-ed25519`. A bare fingerprint does not tell. */
  type?: string;
}

const FINGERPRINT = /(?<!\S)SHA256:[A-Za-z0-9+/]{43}(?==?(\s|$))/g;
const PUBLIC_KEY = /(?<!\S)(ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp\d{3})\s+(AAAA[A-Za-z0-9+/]+=*)(?!\S)/g;
/** Comments, and the lines of known_hosts that revoke a key or name an authority. */
const NO_PIN = /^[^\S\n\r\u2028\u2029]*[#@].*$/gm;

/** Reads what ssh-keyscan or `ssh-keygen -l` prints, or a `.pub` file. */
export function pinsOf(text: string): HostKey[] {
  const lines = text.replace(NO_PIN, "");
  const keys = [...lines.matchAll(PUBLIC_KEY)].map(([, , key = ""]) => hostKeyOf(Buffer.from(key, "base64")));
  return [...keys, ...(lines.match(FINGERPRINT) ?? []).map((fingerprint) => ({ fingerprint }))];
}

/** On the wire, a key starts with the length of its type's name, and that name. */
export function hostKeyOf(key: Buffer): HostKey {
  const type = key.toString("latin1", 4, 4 + (key[3] ?? 0));
  return { fingerprint: `SHA256:${hash("sha256", key, "base64").replace(/=$/, "")}`, type };
}
