import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { readSettings } from "../../../src/platform/runtime/settings.js";
import { findTemporalProgram } from "../../../src/platform/runtime/temporal/program.js";
import { temporaryFolder } from "./sandbox.js";

const ARCHIVE = `temporal_cli_1.9.1_${process.platform}_${process.arch.replace("x64", "amd64")}.tar.gz`;

const CREATES_ENVIRONMENT = `
  for flag; do
    case $flag in --prefix=*)
      folder=\${flag#--prefix=}/bin
      /bin/mkdir -p "$folder"
      printf '#!/bin/sh\\necho %s\\n' "$*" > "$folder/temporal"
    esac
  done`;

test("the named program comes before the one on the PATH, and that before the cached one", async () => {
  const { env, cacheFolder } = await machineWithMirror({});
  const named = writeProgram(temporaryFolder(), "my-temporal");

  const cached = writeProgram(cacheFolder, "temporal");
  expect(await find(env)).toBe(cached);

  const onPath = writeProgram(env.PATH, "temporal");
  expect(await find(env)).toBe(onPath);
  expect(await find({ ...env, ORGLINE_TEMPORAL_BIN: named })).toBe(named);
});

test("a named program that cannot be run is an error, not a reason to download", async () => {
  const { env, requests } = await machineWithMirror(release());

  await expect(find({ ...env, ORGLINE_TEMPORAL_BIN: temporaryFolder() })).rejects.toThrow(
    "Set it to the path of the Temporal CLI",
  );
  expect(requests).toEqual([]);
});

test("first runs at the same time download the release once", async () => {
  const { env, cacheFolder, requests } = await machineWithMirror(release());

  const programs = await Promise.all([find(env), find(env), find(env)]);

  expect(new Set(programs)).toEqual(new Set([join(cacheFolder, "temporal")]));
  expect(execFileSync(programs[0], { encoding: "utf8" })).toBe("released\n");
  expect(requests).toEqual(["/v1.9.1/checksums.txt", `/v1.9.1/${ARCHIVE}`]);
  expect(readdirSync(cacheFolder)).toEqual(["temporal"]);
});

test("a release that does not match its checksum is discarded", async () => {
  const { env, cacheFolder } = await machineWithMirror({ ...release(), [ARCHIVE]: "damaged" });

  await expect(find(env)).rejects.toThrow(`${ARCHIVE} has an unexpected SHA-256 checksum`);
  expect(readdirSync(cacheFolder)).toEqual([]);
});

test("when the download fails, the error says how to install the program", async () => {
  const { env } = await machineWithMirror({});

  await expect(find(env)).rejects.toThrow(/answered 404 for checksums\.txt\.\nInstall it yourself/);
});

test("conda-forge's build comes before the official release, and is kept for the next command", async () => {
  const { env } = await machineWithMirror({});
  const withoutMirror = { ...env, ORGLINE_TEMPORAL_RELEASE_URL: "" };
  writeProgram(env.PATH, "micromamba", CREATES_ENVIRONMENT);

  const program = await find(withoutMirror);

  expect(execFileSync(program, { encoding: "utf8" })).toContain("--override-channels --channel=conda-forge");
  expect(readdirSync(dirname(program))).toEqual(["temporal"]);
  writeProgram(env.PATH, "micromamba", "exit 1");
  expect(await find(withoutMirror)).toBe(program);
});

test("when conda-forge has no build, the user is told, and the official release is taken", async () => {
  const { env } = await machineWithMirror({});
  const files = release();
  const fetched = vi
    .spyOn(globalThis, "fetch")
    .mockImplementation(async (url) => new Response(files[basename(String(url))]));
  onTestFinished(() => fetched.mockRestore());
  const withoutMirror = { ...env, ORGLINE_TEMPORAL_RELEASE_URL: "" };
  writeProgram(env.PATH, "micromamba", '[ "$1" = --version ] || { echo no such package >&2; exit 1; }');
  const notices = [];

  const finding = findTemporalProgram(
    readSettings(withoutMirror),
    (text) => notices.push(text),
    withoutMirror,
  );

  expect(execFileSync(await finding, { encoding: "utf8" })).toBe("released\n");
  expect(fetched).toHaveBeenLastCalledWith(
    `https://github.com/temporalio/cli/releases/download/v1.9.1/${ARCHIVE}`,
  );
  expect(notices[1]).toMatch(/^micromamba could not install it.*no such package$/s);
});

test("a mirror comes before conda-forge", async () => {
  const { env } = await machineWithMirror(release());
  writeProgram(env.PATH, "micromamba", CREATES_ENVIRONMENT);

  expect(execFileSync(await find(env), { encoding: "utf8" })).toBe("released\n");
});

function find(env: NodeJS.ProcessEnv): Promise<string> {
  return findTemporalProgram(readSettings(env), () => {}, env);
}

function writeProgram(folder: string, name: string, script = ""): string {
  const program = join(folder, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(program, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return program;
}

type Files = Record<string, Buffer | string>;

/** The files of a release, laid out as Temporal publishes them. */
function release(): Files {
  const folder = temporaryFolder();
  writeProgram(folder, "temporal", "echo released");
  writeFileSync(join(folder, "LICENSE"), "");
  execFileSync("tar", ["-czf", ARCHIVE, "LICENSE", "temporal"], { cwd: folder });
  const archive = readFileSync(join(folder, ARCHIVE));
  const checksum = createHash("sha256").update(archive).digest("hex");
  return { [ARCHIVE]: archive, "checksums.txt": `${"0".repeat(64)}  other.zip\n${checksum}  ${ARCHIVE}\n` };
}

interface Machine {
  env: { PATH: string; XDG_CACHE_HOME: string; ORGLINE_TEMPORAL_RELEASE_URL: string };
  cacheFolder: string;
  requests: string[];
}

/** An empty PATH and cache, and a server on loopback in place of the release host. */
async function machineWithMirror(files: Files): Promise<Machine> {
  const requests: string[] = [];
  const mirror = createServer(({ url = "" }, response) => {
    requests.push(url);
    const file = files[url.replace("/v1.9.1/", "")];
    response.writeHead(file ? 200 : 404).end(file);
  });
  await once(mirror.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void mirror.close());

  const env = {
    PATH: temporaryFolder(),
    XDG_CACHE_HOME: temporaryFolder(),
    ORGLINE_TEMPORAL_RELEASE_URL: `http://127.0.0.1:${(mirror.address() as AddressInfo).port}`,
  };
  return { env, cacheFolder: join(env.XDG_CACHE_HOME, "orgline/temporal-1.9.1"), requests };
}
