import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { loadConfig, parseConfig } from "../../mappings/config-file.js";
import { listOf, oneOf, settings, text } from "../../src/platform/schema/parts.js";

const schema = settings({
  mode: oneOf(["strict", "lenient"]).optional(),
  teams: listOf(settings({ name: text, lead: text })).optional(),
});

const folder = await mkdtemp(join(tmpdir(), "orgline-config-"));
afterAll(() => rm(folder, { recursive: true }));

async function load(content: string | Buffer): Promise<unknown> {
  const path = join(folder, "teams.yaml");
  await writeFile(path, content);
  return loadConfig(path, schema, "settings file");
}

describe("a config file", () => {
  it("gives its scalars as they are written", async () => {
    expect(await load("teams: [{ name: TRUE, lead: 007 }]")).toEqual({
      teams: [{ name: "TRUE", lead: "007" }],
    });
  });

  it.each([
    ["mode: strict\nteam: []", 'line 2: the settings file has the unknown key "team". Did you mean "teams"?'],
    ["teams:\n  - { name: A, lead: 1 }\n  - name: B", "line 3: teams.lead must be text."],
  ])("names the line and the key of the mistake in %j", (content, message) => {
    expect(() => parseConfig("teams.yaml", content, schema, "settings file")).toThrow(
      `teams.yaml, ${message}`,
    );
  });

  it("is called by its kind when it is too large or not text", async () => {
    await expect(load("#".repeat(1024 ** 2 + 1))).rejects.toThrow("too large for a settings file");
    await expect(load(Buffer.from([0x61, 0xe9, 0x61]))).rejects.toThrow("Save the settings file as UTF-8.");
  });
});
