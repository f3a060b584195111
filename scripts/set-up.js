// Installs and builds when that is needed. Standard output is left to the command that follows.
import { spawnSync } from "node:child_process";
import { isBuilt, isInstalled, ROOT } from "./source-state.js";

const OLDEST_NODE = "20.19";

export function checkNodeVersion() {
  if (process.versions.node.localeCompare(OLDEST_NODE, "en", { numeric: true }) < 0) {
    console.error(`Orgline needs Node ${OLDEST_NODE} or later, and this is Node ${process.versions.node}.`);
    process.exit(1);
  }
}

export function installIfNeeded() {
  if (isInstalled()) return;
  // Orgline needs no install script, and skipping them keeps `prepare` from building unannounced.
  const flags = ["--include=dev", "--include=optional", "--ignore-scripts", "--no-audit", "--no-fund"];
  runStep("Installing dependencies", "npm", ["ci", ...flags, "--loglevel=error"]);
}

export function buildIfNeeded() {
  if (!isBuilt()) runStep("Building", process.execPath, ["scripts/build.js"]);
}

/** Shows the step's own output only if it fails. */
function runStep(title, program, args) {
  console.error(`${title}...`);
  // On Windows npm is a batch file, which only a shell can run.
  const shell = process.platform === "win32" && program === "npm";
  const result = spawnSync(program, args, { cwd: ROOT, encoding: "utf8", maxBuffer: 2 ** 26, shell });
  if (result.status === 0) return;

  console.error(result.error?.message ?? `${result.stdout}${result.stderr}`.trim());
  console.error(`${title} failed.`);
  process.exit(1);
}
