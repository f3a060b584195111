import { mkdtemp, rm, truncate, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import type { Payload } from "../../connectors/connector.js";
import { filePayload } from "../../connectors/file/file-payload.js";
import { rowsOf, tableOf, workbookOf } from "./fixtures.js";

const MIB = 1024 ** 2;
const folder = await mkdtemp(join(tmpdir(), "orgline-files-"));
afterAll(() => rm(folder, { recursive: true }));

/** A file of 900 MiB that is never made: `start`, then `filler` over and over. */
function hugePayload(start: string, filler: string): Payload & { chunksRead: number } {
  const chunk = Buffer.from(filler.repeat(MIB / filler.length));
  return {
    name: "roster.csv",
    size: 900 * MIB,
    chunksRead: 0,
    async *open() {
      yield Buffer.from(start);
      for (let count = 0; count < 900; count++) {
        this.chunksRead++;
        yield chunk;
      }
    },
  };
}

/** Rewrites the unpacked size that a zip file's index gives for its sheet. */
function withDeclaredSize(zip: Buffer, size: number): Buffer {
  const indexEntry = zip.lastIndexOf("PK\x01\x02", zip.lastIndexOf("xl/worksheets/sheet0.xml"));
  zip.writeUInt32LE(size, indexEntry + 24);
  return zip;
}

describe("the limits", () => {
  it("refuses too many rows without reading them all", async () => {
    const payload = hugePayload("id,name\n", "1,A\n");
    await expect(tableOf(payload)).rejects.toThrow("5 million rows");
    expect(payload.chunksRead).toBeLessThan(25);
  });

  it.each([
    ["text", "id,name\n1,", "x"],
    ["an open quote", 'id,name\n1,"', "x\n"],
    ["delimiters", `id,name\n${"1,A\n".repeat(60)}`, ","],
  ])("refuses an endless row of %s without reading it all", async (_, start, filler) => {
    const payload = hugePayload(start, filler);
    await expect(tableOf(payload)).rejects.toThrow(/line \d+: a row is longer than the limit of 1 MiB/);
    expect(payload.chunksRead).toBeLessThan(15);
  });

  it("reads a row just under 1 MiB, and refuses a last row just over", async () => {
    const top = `id,name\n${"1,A\n".repeat(60)}`;
    expect((await tableOf(`${top}2,${"x".repeat(MIB - 9)}\n`)).lines).toHaveLength(61);
    await expect(tableOf(`${top}2,${"x".repeat(MIB)}`)).rejects.toThrow("line 62: a row is longer");
  });

  it("reads 1,000 columns, and refuses 1,001", async () => {
    const fileOf = (extra: number) => `id,name${",x".repeat(extra)}\n1,Ana${",y".repeat(extra)}\n`;
    expect((await tableOf(fileOf(998))).headers).toHaveLength(1000);
    await expect(tableOf(fileOf(999))).rejects.toThrow("1,000 columns");
  });

  it("refuses a workbook that unpacks too far, whether it says so or not", async () => {
    const sheets = { Staff: [["id", "name"], ...Array(500).fill([1, 2])] };
    await expect(tableOf(withDeclaredSize(await workbookOf(sheets), 2048 * MIB))).rejects.toThrow("1 GiB");
    await expect(tableOf(withDeclaredSize(await workbookOf(sheets), 100))).rejects.toThrow("damaged");
  });

  it("refuses an endless cell in a workbook", async () => {
    await expect(tableOf(await workbookOf({ Staff: [["x".repeat(4 * MIB)]] }))).rejects.toThrow("1 MiB");
  });
});

describe("a file on disk", () => {
  it("can be opened more than once", async () => {
    const path = join(folder, "staff.csv");
    await writeFile(path, "id,name\n1,Ana\n");
    const payload = await filePayload(path);
    expect(payload).toMatchObject({ name: "staff.csv", size: 14 });
    expect(rowsOf(await tableOf(payload))).toEqual([["1", "Ana"]]);
  });

  it("is refused when missing, a folder, or too large", async () => {
    const sparse = join(folder, "huge.csv");
    await writeFile(sparse, "");
    await truncate(sparse, 1025 * MIB);
    await expect(filePayload(join(folder, "absent.csv"))).rejects.toThrow("absent.csv does not exist");
    await expect(filePayload(folder)).rejects.toThrow("is a folder");
    await expect(filePayload(sparse)).rejects.toThrow("1 GiB");
  });
});
