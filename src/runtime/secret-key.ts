import { randomBytes, randomUUID } from "node:crypto";
import { linkSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { createHome } from "./home.js";
import { type Settings, SHORTEST_SECRET_KEY } from "./settings.js";

const KEY_FILE = "secret.key";

export function findSecretKey({ secretKey, home }: Settings): string | undefined {
  if (secretKey !== undefined) return secretKey;
  const file = join(home, KEY_FILE);
  let key: string;
  try {
    key = readFileSync(file, "utf8").trim();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return undefined;
    throw new InputError(`${file} cannot be read (${code}). Run as its owner, or set ORGLINE_SECRET_KEY.`);
  }
  if (key.length >= SHORTEST_SECRET_KEY) return key;
  throw new InputError(`${file} holds no whole key. Restore it, or set ORGLINE_SECRET_KEY.`);
}

export function ensureSecretKey(settings: Settings): string {
  const found = findSecretKey(settings);
  if (found !== undefined) return found;

  const file = join(createHome(settings.home).folder, KEY_FILE);
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, `${randomBytes(32).toString("base64")}\n`, { mode: 0o600, flush: true });
  try {
    // A link replaces nothing and appears whole, so two commands that race end up with one key.
    linkSync(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  } finally {
    rmSync(draft);
  }
  return findSecretKey(settings) as string;
}
