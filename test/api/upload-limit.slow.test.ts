import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { expect, onTestFinished, test, vi } from "vitest";
import { createToken } from "../../src/api/tokens/tokens.js";
import { fileApi } from "../support/api.js";

const LIMIT = vi.hoisted(() => 100_000);
vi.mock(import("../../connectors/file/limits.js"), async (original) => ({
  ...(await original()),
  MAX_BYTES: LIMIT,
}));

const api = await fileApi();
const ROSTER = "Employee ID,Manager ID\nA,\nB,A\nC,B\n";

test("an upload is refused past the limit, declared or not, and never leaves a file behind", async () => {
  const tenant = await api.tenant();
  const send = await api.client(tenant);
  const { token } = await createToken(
    api.database,
    { tenantId: tenant.id, actor: "test" },
    { role: "operator" },
  );
  const spool = await mkdtemp(join(tmpdir(), "orgline-uploads-"));
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await rm(spool, { recursive: true, force: true });
  });
  vi.stubEnv("TMPDIR", spool);

  const declared = await send("POST", "/api/v1/sources/hr/uploads", Buffer.alloc(LIMIT + 1, "a"));
  const streamed = await fetch(`${api.url}/api/v1/sources/hr/uploads`, {
    method: "POST",
    headers: { authorization: `Bearer ${token}` },
    body: Readable.from([Buffer.alloc(LIMIT, "a"), Buffer.from("a")]),
    duplex: "half",
  });
  const refused = await send("POST", "/api/v1/sources/manual/uploads", ROSTER);
  const accepted = await send("POST", "/api/v1/sources/hr/uploads", ROSTER);

  expect([declared, streamed, refused, accepted].map(({ status }) => status)).toEqual([413, 413, 422, 200]);
  expect(await readdir(spool)).toEqual([]);
});
