#!/usr/bin/env node
// Runs the SFTP connector against OpenSSH's own server, on loopback, with a temporary config and keys.
import { deepStrictEqual, match, rejects, strictEqual } from "node:assert";
import { execFileSync, spawn } from "node:child_process";
import { hash, randomBytes } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { delimiter, join } from "node:path";
import { fetch } from "../dist/connectors/sftp/connector.js";
import { CredentialsError } from "../dist/src/platform/errors.js";

const HOST_KEYS = ["ed25519", "ecdsa", "rsa"];
const PASSPHRASE = "open sesame";
const home = fs.mkdtempSync(join(tmpdir(), "orgline-sshd-"));
const at = (...names) => join(home, ...names);
const run = (program, ...args) => execFileSync(program, args, { encoding: "utf8", stdio: "pipe" });
const isRoot = process.getuid() === 0;
// As root, sshd would need a system account and folder. So it runs as a user whom only it knows.
const { username, uid, gid } = isRoot ? { username: "orgline", uid: 61999, gid: 61999 } : userInfo();

function findOpenSsh() {
  const find = (name, folders) => folders.map((folder) => join(folder, name)).find(fs.existsSync);
  const folders = [at("conda", "bin"), ...process.env.PATH.split(delimiter), "/usr/sbin"];
  const needed = [!find("sshd", folders) && "openssh", isRoot && "nss_wrapper"].filter(Boolean);
  if (needed.length > 0)
    run("micromamba", "create", "-qy", "-p", at("conda"), "-c", "conda-forge", ...needed);
  return ["sshd", "ssh-keygen", "ssh-keyscan"].map((name) => find(name, folders));
}

/** Gives the environment of a process for which that user exists. */
function makeUpUser() {
  fs.writeFileSync(at("passwd"), `${username}:*:${uid}:${gid}::${home}:/bin/sh\n`);
  fs.writeFileSync(at("group"), `${username}:*:${gid}:\n`);
  const library = at("conda", "lib", "libnss_wrapper.so");
  return { LD_PRELOAD: library, NSS_WRAPPER_PASSWD: at("passwd"), NSS_WRAPPER_GROUP: at("group") };
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

function configure(keygen, port) {
  for (const type of HOST_KEYS) run(keygen, "-t", type, "-N", "", "-f", at(type));
  run(keygen, "-t", "ed25519", "-N", PASSPHRASE, "-a", "2", "-f", at("sealed"));
  run(keygen, "-t", "rsa", "-b", "2048", "-m", "PEM", "-N", "", "-f", at("pem"));
  const lines = [
    `ListenAddress 127.0.0.1:${port}`,
    ...HOST_KEYS.map((type) => `HostKey ${at(type)}`),
    `AuthorizedKeysFile ${at("sealed.pub")} ${at("pem.pub")}`,
    "AuthenticationMethods publickey",
    "PidFile none",
    "StrictModes no",
    "Subsystem sftp internal-sftp",
    "ForceCommand internal-sftp -R",
  ];
  fs.writeFileSync(at("sshd_config"), `${lines.join("\n")}\n`);
  fs.mkdirSync(at("in"));
  fs.writeFileSync(at("in", "people.csv"), "id\nA\n");
  for (const name of ["", ...fs.readdirSync(home)]) fs.chownSync(at(name), uid, gid);
}

function untilListening(server) {
  return new Promise((resolve, reject) => {
    let log = "";
    server.stderr.on("data", (text) => {
      log += text;
      if (log.includes("Server listening")) resolve();
    });
    server.on("error", reject).on("close", () => reject(new Error(`sshd has stopped: ${log}`)));
  });
}

function casesOf(keygen, keyscan, port) {
  const read = (name) => fs.readFileSync(at(name), "utf8");
  const fingerprint = (name) => run(keygen, "-l", "-f", at(`${name}.pub`));
  const scanned = run(keyscan, "-t", HOST_KEYS.join(), "-p", String(port), "127.0.0.1");
  const url = `sftp://127.0.0.1:${port}${at("in")}`;
  const settings = { url, username, privateKey: read("pem"), hostKey: read("ed25519.pub"), quietSeconds: 0 };
  const take = async (changes, request) => {
    const pages = fetch({ ...settings, ...changes }, { wanted: "everyone", bookmarks: [], ...request });
    const sent = [];
    for await (const page of pages) sent.push(page);
    return { bytes: Buffer.concat(sent.map(({ bytes }) => bytes)), ...sent.at(-1).end };
  };
  const expectRoster = async (changes) => strictEqual(String((await take(changes)).bytes), "id\nA\n");
  const offersAll = ({ message }) =>
    HOST_KEYS.every((type) => message.includes(fingerprint(type).split(" ")[1]));

  return {
    "what ssh-keyscan prints": () => expectRoster({ hostKey: scanned }),
    "the fingerprint of the last of three host keys": () => expectRoster({ hostKey: fingerprint("rsa") }),
    "a key with a passphrase": () => expectRoster({ privateKey: read("sealed"), passphrase: PASSPHRASE }),
    "a missing folder": () => rejects(take({ url: `${url}/none` }), /does not exist/),
    async "a large file with its checksum, once"() {
      const content = randomBytes(5_000_000);
      fs.writeFileSync(at("in", "staff.csv"), content);
      fs.writeFileSync(at("in", "staff.csv.sha256"), `${hash("sha256", content)}  staff.csv\n`);
      const { bytes, name, cursor } = await take({ checksum: "required" });
      deepStrictEqual([name, bytes.equals(content)], ["staff.csv", true]);
      match((await take({}, { cursor, lastSeen: cursor })).nothingNew, /has been read before/);
    },
    "a wrong host key": () => rejects(take({ hostKey: fingerprint("pem") }), offersAll),
    "a key that is not authorised": () => rejects(take({ privateKey: read("ecdsa") }), CredentialsError),
  };
}

// The user whom sshd runs as must be able to read what is written here.
process.umask(0o022);
const counts = { passed: 0, failed: 0 };
let server;
try {
  const [sshd, keygen, keyscan] = findOpenSsh();
  const port = await freePort();
  configure(keygen, port);
  server = spawn(sshd, ["-D", "-e", "-f", at("sshd_config")], { uid, gid, env: isRoot ? makeUpUser() : {} });
  await untilListening(server);
  for (const [name, attempt] of Object.entries(casesOf(keygen, keyscan, port))) {
    try {
      await attempt();
      counts.passed += 1;
    } catch (error) {
      counts.failed += 1;
      console.log(`FAIL ${name}: ${error.message}`);
    }
  }
} catch (error) {
  counts.failed += 1;
  console.log(`FAIL starting sshd, from the PATH or by micromamba: ${error.message}`);
} finally {
  server?.kill();
  fs.rmSync(home, { recursive: true, force: true });
}
console.log(`cases: ${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 ? 1 : 0;
