import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { chromium } from "playwright-core";
import { packageRoot } from "../../../src/platform/runtime/package-root.js";
import { installOnce } from "../../../src/platform/runtime/temporal/install.js";
import { cachedProgram } from "../../../src/platform/runtime/temporal/program.js";
import { unpackFromDebian } from "../debian.js";

const run = promisify(execFile);

export const UNPACKED_BROWSER = cachedProgram("chromium-headless-shell", "debian", process.env);

/** Into the user's cache. It needs no root, and leaves the system's packages as they are. */
export async function installBrowser(): Promise<string> {
  console.error("Downloading Chromium for the console's tests. This happens once.");
  try {
    // Ubuntu's package only leads to a snap.
    if (existsSync("/etc/os-release") && /^ID=debian$/m.test(readFileSync("/etc/os-release", "utf8"))) {
      await installOnce(UNPACKED_BROWSER, unpackDebianPackages);
      return UNPACKED_BROWSER;
    }
    const playwright = join(packageRoot(), "node_modules/playwright-core/cli.js");
    await run(process.execPath, [playwright, "install", "--no-shell", "chromium"]);
    return chromium.executablePath();
  } catch (cause) {
    throw new Error("Chromium could not be installed. Put one on the PATH, or in TEST_BROWSER.", { cause });
  }
}

/** Chromium with no window, which takes far less work, and whatever it needs that the system lacks. Gives a script that starts it from there. */
async function unpackDebianPackages(staging: string): Promise<string> {
  const root = join(dirname(UNPACKED_BROWSER), "root");
  await unpackFromDebian(["chromium-headless-shell", "fonts-liberation"], root, staging);

  const fonts = `<dir>/usr/share/fonts</dir><dir prefix="relative">usr/share/fonts</dir>`;
  const cache = `<cachedir prefix="xdg">fontconfig</cachedir>`;
  await writeFile(join(root, "fonts.conf"), `<fontconfig>${fonts}${cache}</fontconfig>`);
  const script = join(staging, "start");
  await writeFile(script, START_SCRIPT);
  return script;
}

const START_SCRIPT = `#!/bin/sh
root="$(dirname "$0")/root"
libraries="lib/$(uname -m)-linux-gnu"
export LD_LIBRARY_PATH="$root/usr/$libraries:$root/$libraries:$root/usr/$libraries/pulseaudio"
export FONTCONFIG_FILE="$root/fonts.conf"
exec "$root/usr/lib/chromium/chromium-headless-shell" "$@"
`;
