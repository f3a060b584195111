import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { isProgram } from "../../../src/platform/runtime/temporal/program.js";
import { installBrowser, UNPACKED_BROWSER } from "./install.js";

const NAMES = [
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];
const ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** The Chromium that is named, on the PATH or in a cache, or else a new download. */
async function findBrowser(env = process.env): Promise<string> {
  if (env.TEST_BROWSER) {
    if (isProgram(env.TEST_BROWSER)) return env.TEST_BROWSER;
    throw new Error(`TEST_BROWSER names ${env.TEST_BROWSER}, which cannot be run. Correct it, or unset it.`);
  }
  const onPath = (env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return (
    [...onPath, ON_MACOS, chromium.executablePath(), UNPACKED_BROWSER].find(isProgram) ?? installBrowser()
  );
}

export async function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: await findBrowser(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      // A page lives too briefly for optimised code to repay its compiling.
      "--js-flags=--max-opt=1",
      // No name resolves, so neither a page nor the browser itself can reach another machine.
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}
