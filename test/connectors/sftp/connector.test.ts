import { hash, randomBytes } from "node:crypto";
import { mkdirSync, symlinkSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import type { Fetch } from "../../../connectors/fetch.js";
import { PAGE_BYTES } from "../../../connectors/folder/read-file.js";
import type { Bookmark } from "../../../connectors/folder/take-file.js";
import { fetch } from "../../../connectors/sftp/connector.js";
import type { Settings } from "../../../connectors/sftp/kind.js";
import { CredentialsError, InputError, UnavailableError } from "../../../src/platform/errors.js";
import { collect, requestOf, sha256 } from "../folder/fixtures.js";
import { HOST_KEYS, newKey, PASSWORD, SshServer } from "./server.js";

let server: SshServer;
beforeEach(async () => {
  server = await SshServer.start();
  server.folder.put("people.csv", "one", "2024-03-04");
});
afterEach(() => void vi.useRealTimers());

function start(changes: Partial<Settings> = {}, request?: Partial<Fetch<Bookmark>>) {
  const settings = { url: server.url, username: "hr", password: PASSWORD, hostKey: HOST_KEYS[0].public };
  return fetch({ ...settings, quietSeconds: 0, ...changes }, requestOf(request));
}

const take = (...given: Parameters<typeof start>) => collect(start(...given));

async function expectFailure(
  work: Promise<unknown>,
  kind: typeof InputError,
  words: string,
): Promise<string> {
  const error = await work.catch((failure) => failure);
  expect([error.constructor, error.message]).toEqual([kind, expect.stringContaining(words)]);
  expect(error.message).not.toContain(PASSWORD);
  await expect.poll(() => server.sockets.size, { interval: 5 }).toBe(0);
  return error.message;
}

function fingerprintOf(key: { public: string }): string {
  const digest = hash("sha256", Buffer.from(key.public.split(" ")[1] ?? "", "base64"), "base64");
  return `SHA256:${digest.slice(0, -1)}`;
}

describe("the host key", () => {
  test("may be any one of the server's, as a line or a fingerprint", async () => {
    for (const key of HOST_KEYS) {
      expect((await take({ hostKey: `# a comment\n[hr.example.com]:2222 ${key.public}` })).text).toBe("one");
    }
    expect(server.connections).toBe(HOST_KEYS.length);
    const other = fingerprintOf(newKey("ed25519"));
    const hostKey = `${other}\n1024 ${fingerprintOf(HOST_KEYS[2])} root@hr (RSA)`;
    expect((await take({ hostKey })).text).toBe("one");
  });

  test("that does not match gets no credentials, and the offered ones are shown", async () => {
    const hostKey = `${newKey("ed25519").public}\n@revoked * ${HOST_KEYS[0].public}`;
    const message = await expectFailure(take({ hostKey }), InputError, "no credentials were sent");
    for (const key of HOST_KEYS) expect(message).toContain(fingerprintOf(key));
    expect(server.signIns).toEqual([]);
  });
});

describe("signing in", () => {
  const key = newKey("ed25519", "open sesame");

  test.each(["password", "keyboard-interactive"] as const)("tries a password once, by %s", async (method) => {
    server.methods = [method, "keyboard-interactive"];
    await expectFailure(
      take({ password: "wrong" }),
      CredentialsError,
      "Check the source's username and password",
    );
    expect(server.signIns).toEqual(["none", method]);
    expect((await take()).text).toBe("one");
  });

  test("takes a key, with its passphrase", async () => {
    server.authorizedKey = key.public;
    expect((await take({ privateKey: key.private, passphrase: "open sesame" })).text).toBe("one");
    await expectFailure(take({ privateKey: newKey("ecdsa").private }), CredentialsError, "and privateKey");
  });

  test("sends no password to a server that takes only keys", async () => {
    server.methods = ["publickey"];
    await expectFailure(take(), CredentialsError, 'takes no password for "hr"');
    expect(server.signIns).toEqual(["none"]);
  });

  test.each([
    [{ privateKey: key.private, passphrase: "wrong" }, "cannot be opened with its passphrase"],
    [{ privateKey: key.private }, "and its passphrase if it has one"],
    [{ privateKey: key.public }, "Give the whole private key"],
    [{ privateKey: HOST_KEYS[0].private.slice(0, 100) }, "Give the whole private key"],
  ])("does not start with a key that cannot be read (%#)", async (settings, words) => {
    await expectFailure(take(settings), CredentialsError, words);
    expect(server.connections).toBe(0);
  });
});

describe("reaching the server", () => {
  test.each(["127.0.0.1", "localhost", "2130706433"])("%s is not public", async (host) => {
    const url = server.url.replace("127.0.0.1", host);
    await expectFailure(take({ url }, { publicOnly: true }), InputError, "is not a public address");
    expect(server.connections).toBe(0);
  });

  test("a port that is silent, hangs up or is closed is unavailable", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const listener = createServer();
    await new Promise<void>((resolve) => listener.listen(0, "127.0.0.1", resolve));
    const url = `sftp://127.0.0.1:${(listener.address() as AddressInfo).port}`;

    listener.once("connection", (socket) => vi.advanceTimersByTime(20_000) && socket.destroy());
    await expectFailure(take({ url }), UnavailableError, "no reply in 20 s");
    listener.once("connection", (socket) => socket.resume().end("HTTP/1.1 400 Bad Request\r\n\r\n"));
    await expectFailure(take({ url }), UnavailableError, `${url} could not be read`);
    listener.close();
    await expectFailure(take({ url }), UnavailableError, "ECONNREFUSED");
  });

  test("a read that is never answered times out, or ends when the fetch is cancelled", async () => {
    const cancel = new AbortController();
    server.onRead = () => {
      cancel.abort(new Error("The worker is stopping."));
      return "ignore";
    };
    await expectFailure(take({}, { signal: cancel.signal }), Error as typeof InputError, "is stopping");

    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    server.onRead = () => {
      vi.advanceTimersByTime(60_000);
      return "ignore";
    };
    await expectFailure(take(), UnavailableError, "no reply in 60 s");
  });
});

describe("reading", () => {
  test("a url names a folder or a file, from the root or from home, and links are followed", async () => {
    mkdirSync(join(server.folder.path, "für HR"));
    symlinkSync("../people.csv", join(server.folder.path, "für HR/latest.csv"));
    server.folder.put("für HR/latest.csv.sha256", sha256("one"));
    for (const path of ["/für HR/", "/~/f%C3%BCr%20HR/latest.csv"]) {
      const taken = await take({ url: server.url + path, checksum: "required" });
      expect(taken).toMatchObject({ text: "one", name: "latest.csv", writtenAt: new Date("2024-03-04") });
    }
    await expect.poll(() => server.sockets.size, { interval: 5 }).toBe(0);
  });

  test("what is missing or forbidden is named, and is no outage", async () => {
    await expectFailure(take({ url: `${server.url}/in` }), InputError, `${server.url}/in does not exist`);
    server.onRead = () => "deny";
    await expectFailure(take(), InputError, "/~/people.csv cannot be read: permission denied");
  });

  test("a broken transfer goes on after its last page, unless the bytes are others by then", async () => {
    const content = randomBytes(PAGE_BYTES + 100_000);
    server.folder.put("people.csv", content, "2024-03-04");
    server.mostInOneReply = 20_000;
    const pages = start();
    const first = (await pages.next()).value;
    server.hangUp();
    await expectFailure(pages.next(), UnavailableError, "could not be read");

    const bookmarks = [first.bookmark];
    const rest = await take({}, { bookmarks });
    expect(sha256(Buffer.concat([first.bytes, rest.bytes]))).toBe(sha256(content));
    server.folder.put("people.csv", content.reverse(), "2024-03-04");
    expect((await take({}, { bookmarks })).nothingNew).toContain("changed while it was being read");
  });
});
