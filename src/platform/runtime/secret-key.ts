import { randomBytes, randomUUID } from "node:crypto";
import { linkSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { createHome } from "./home.js";
import { type Settings, SHORTEST_SECRET_KEY } from "./settings.js";

export const KEY_FILE = "secret.key";
export const PREVIOUS_KEY_FILE = "secret.key.previous";

export function findSecretKey({ secretKey, home }: Settings): string | undefined {
  return secretKey ?? readKey(join(home, KEY_FILE));
}

/** It opens what a rotation has yet to reach, and seals nothing. */
export function findPreviousKey({ previousSecretKey, home }: Settings): string | undefined {
  return previousSecretKey ?? readKey(join(home, PREVIOUS_KEY_FILE));
}

/** A home that has none yet gets the given key, or a new one. */
export function ensureSecretKey(settings: Settings, key?: string): string {
  const found = findSecretKey(settings);
  if (found !== undefined) return found;

  const file = join(createHome(settings.home).folder, KEY_FILE);
  const draft = writeDraft(file, key ?? newKey());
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

/** The old key is in one file or the other at every moment. */
export function replaceKeyFile(settings: Settings): void {
  const [file, previous] = [join(settings.home, KEY_FILE), join(settings.home, PREVIOUS_KEY_FILE)];
  renameSync(writeDraft(previous, ensureSecretKey(settings)), previous);
  renameSync(writeDraft(file, newKey()), file);
}

export function newKey(): string {
  return randomBytes(32).toString("base64");
}

function writeDraft(file: string, key: string): string {
  const draft = `${file}.${randomUUID()}`;
  writeFileSync(draft, `${key}\n`, { mode: 0o600, flush: true });
  return draft;
}

export function readKey(file: string): string | undefined {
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
