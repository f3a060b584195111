// Says whether node_modules/ and dist/ still match the checkout. Runs before anything is installed.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const BUILD_STAMP = join(ROOT, "dist/.source-hash");
const BUILD_SETTINGS = ["package-lock.json", "tsconfig.json", "scripts/build.js"];

/** True when every package that the lock file requires is there, in its locked version. */
export function isInstalled() {
  const locked = Object.entries(readJson("package-lock.json").packages);
  const required = locked.filter(([folder, entry]) => folder !== "" && !entry.optional && !entry.devOptional);
  return required.every(([folder, { version, link }]) => {
    const manifest = join(folder, "package.json");
    return existsSync(join(ROOT, manifest)) && (link || readJson(manifest).version === version);
  });
}

export function isBuilt() {
  return existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, "utf8") === hashSource();
}

export function markBuilt(sourceHash) {
  writeFileSync(BUILD_STAMP, sourceHash);
}

/** Contents are compared because times miss a deleted file and mislead after a copy. */
export function hashSource() {
  const sourceFiles = readJson("tsconfig.json").include.flatMap(filesUnder);
  const hash = createHash("sha256");
  for (const file of [...BUILD_SETTINGS, ...sourceFiles.sort()]) {
    hash.update(`${file}\0`).update(readFileSync(join(ROOT, file)));
  }
  return hash.digest("hex");
}

function filesUnder(folder) {
  if (!existsSync(join(ROOT, folder))) return [];
  const paths = readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
  return paths.filter((path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.isFile());
}

function readJson(file) {
  return JSON.parse(readFileSync(join(ROOT, file), "utf8"));
}
