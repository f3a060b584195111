import { randomBytes } from "node:crypto";
import { dirname } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { PAGE_BYTES } from "../../connectors/folder/read-file.js";
import { getSource } from "../../src/directory/tenants/sources.js";
import { fetchPull } from "../../src/ingest/runs/fetch-pull.js";
import { type PullOptions, receiveFile, receivePull } from "../../src/ingest/runs/receive.js";
import { getRun } from "../../src/ingest/runs/runs.js";
import { readSourceFile, resolveSource } from "../../src/platform/config/source.js";
import { sha256, TestFolder } from "../connectors/folder/fixtures.js";
import { HOST_KEYS, PASSWORD, SshServer } from "../connectors/sftp/server.js";
import { fileDatabase } from "../support/database.js";
import { noProgress, TestTenant } from "../support/tenant.js";

const { database } = await fileDatabase();
const [MONDAY, TUESDAY] = ["2024-03-04", "2024-03-05"];

afterEach(() => void vi.unstubAllEnvs());

/** A heads the others. */
const roster = (...others: string[]): string => `id,manager\nA,\n${others.map((id) => `${id},A\n`).join("")}`;

async function load(keys: object, folder = new TestFolder()) {
  const file = folder.put("source.yaml", JSON.stringify(keys));
  return resolveSource(await readSourceFile(file), dirname(file));
}

async function setUp(kind: string) {
  const server = await SshServer.start();
  const { folder, url } = server;
  const remote = { url, username: "hr", password: PASSWORD, hostKey: HOST_KEYS[0].public };
  const config = await load({ kind, quietSeconds: 0, ...(kind === "sftp" ? remote : { path: folder.path }) });
  const tenant = await TestTenant.create(database);
  await tenant.request({ source: "hr", config });
  const run = { tenantId: tenant.id, actor: "operator", source: "hr", dryRun: false };

  /** Gives the tree after the run, or why it was skipped. */
  const finish = async (runId: number): Promise<string> => {
    await fetchPull(database, runId, noProgress);
    const { status, error } = await getRun(database, runId);
    if (status === "skipped") return `skipped: ${error}`;
    await tenant.finish(runId);
    return tenant.tree();
  };
  const receive = (options?: Partial<PullOptions>) =>
    receiveFile(database, undefined, { ...run, ...options });
  const byHand = async (options?: Partial<PullOptions>) => finish(await receive(options));
  const onSchedule = async (incremental = false) => {
    const source = await getSource(database, tenant.id, "hr");
    return finish(
      await receivePull(database, source, { ...run, mapping: {}, incremental, trigger: "schedule" }),
    );
  };
  return { server, folder, tenant, receive, byHand, onSchedule };
}

describe.each(["csv", "sftp"])("a %s drop", (kind) => {
  test("gives each file to a schedule once, and never an older one to anybody", async () => {
    const { folder, tenant, byHand, onSchedule } = await setUp(kind);
    folder.put(`people-${MONDAY}.csv`, roster("B"), MONDAY);
    expect(await onSchedule()).toBe("A B>A");
    expect(await onSchedule()).toMatch(/^skipped: .* has been read before/);
    expect(await byHand()).toBe("A B>A");

    folder.put(`people-${TUESDAY}.csv`, roster("C"), TUESDAY);
    expect(await onSchedule()).toBe("A C>A");
    folder.put(`people-${MONDAY}.csv`, roster("B"));
    expect(await byHand()).toBe("A C>A");
    folder.remove(`people-${TUESDAY}.csv`);
    expect(await byHand()).toMatch(/^skipped: .* is older than the people-2024-03-05.csv/);
    expect(await onSchedule()).toMatch(/^skipped: .* is older/);
    await tenant.expectSound();
  });

  test("goes on after a file from the future, and does not return to it", async () => {
    const { folder, byHand } = await setUp(kind);
    folder.put("z.csv", roster("B"), "2099-01-01");
    expect(await byHand()).toBe("A B>A");
    folder.put("a.csv", roster("C"), new Date());
    expect([await byHand(), await byHand()]).toEqual(["A C>A", "A C>A"]);
  });
});

test("a dry run uses no file up, and only a full sync makes leavers", async () => {
  const { folder, byHand, onSchedule } = await setUp("csv");
  folder.put("monday.csv", roster("B"), MONDAY);
  await onSchedule();
  folder.put("tuesday.csv", roster("C"), TUESDAY);
  expect(await byHand({ dryRun: true })).toBe("A B>A");
  expect(await onSchedule(true)).toBe("A B>A C>A");
  expect(await onSchedule(true)).toMatch(/^skipped/);
  expect(await onSchedule()).toBe("A C>A");
});

test("a schedule fails once on a bad file, and takes no good one again when that is removed", async () => {
  const { folder, onSchedule } = await setUp("csv");
  folder.put("monday.csv", roster("B"), MONDAY);
  await onSchedule();
  folder.put("tuesday.csv", "", TUESDAY);
  await expect(onSchedule()).rejects.toThrow("tuesday.csv is empty");
  expect(await onSchedule()).toMatch(/tuesday.csv has been read before/);
  folder.remove("tuesday.csv");
  expect(await onSchedule()).toMatch(/monday.csv has been read before/);
});

test("a transfer that breaks off ends with the file's own bytes as the payload", async () => {
  const { server, folder, tenant, receive } = await setUp("sftp");
  const content = randomBytes(PAGE_BYTES + 1000);
  folder.put("people.csv", content);
  const runId = await receive();
  server.onRead = (position) => {
    if (position >= PAGE_BYTES) server.hangUp();
    return "answer";
  };
  await expect(fetchPull(database, runId, noProgress)).rejects.toThrow("could not be read");
  expect((await database.query("select from fetched_pages where run_id = $1", [runId])).rowCount).toBe(1);

  server.onRead = () => "answer";
  await fetchPull(database, runId, noProgress);
  const payloads = await tenant.select("select name, sha256 from payloads where tenant_id = $1");
  expect(payloads).toEqual([{ name: "people.csv", sha256: sha256(content) }]);
});

describe("a source file", () => {
  const hostKey = HOST_KEYS[0].public;
  const good = { kind: "sftp", url: "sftp://hr.example.com/in", username: "hr", password: PASSWORD, hostKey };

  test("may name files for its keys, and has its secrets sealed", async () => {
    const folder = new TestFolder();
    folder.put("known_hosts", `hr.example.com ${hostKey}\n`);
    folder.put("id", HOST_KEYS[1].private);
    const named = (name: string): string => `\${file:${name}}`;
    const keys = { ...good, password: undefined, privateKey: named("id"), passphrase: PASSWORD };
    const stored = JSON.stringify(await load({ ...keys, hostKey: named("known_hosts") }, folder));
    expect(stored).toContain(hostKey);
    expect(stored).not.toMatch(new RegExp(`PRIVATE KEY|${PASSWORD}`));
    await expect(load({ ...keys, hostKey: named("id") }, folder)).rejects.toThrow("hostKey names must be");
  });

  test.each([
    [{ url: "https://hr.example.com" }, "url must be like sftp://"],
    [{ url: "sftp://hr:secret@hr.example.com" }, "no user, password or query"],
    [{ url: "sftp://hr.example.com/100%" }, "url must be like sftp://"],
    [{ hostKey: undefined }, "hostKey is missing"],
    [{ hostKey: "MD5:16:27:ac:a5" }, "hostKey must be the server's SHA256 fingerprint"],
    [{ username: undefined }, "username is missing"],
    [{ password: undefined }, "Give one, or a privateKey"],
    [{ privateKey: "key" }, "Keep one way"],
    [{ passphrase: "words" }, "is for a privateKey"],
    [{ pattern: "in/*.csv" }, "with no folder before it"],
    [{ quietSeconds: "5s" }, "a whole number from 0 to 300"],
  ])("is refused with %o", async (changes, message) => {
    await expect(load({ ...good, ...changes })).rejects.toThrow(message);
  });

  test("with no path takes no rule for one", async () => {
    await expect(load({ checksum: "required" })).rejects.toThrow("Give its path too");
  });
});
