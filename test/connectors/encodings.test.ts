import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { payloadOf, tableOf } from "./fixtures.js";

function fileOf(names: string[], encoding: string, addBOM = false): Buffer {
  const rows = names.map((name, index) => `${index + 1},${name}\n`);
  return iconv.encode(`id,name\n${rows.join("")}`, encoding as "utf8", { addBOM });
}

describe("text encodings", () => {
  it.each([
    ["UTF-8", true],
    ["UTF-8", false],
    ["UTF-16LE", true],
    ["UTF-16BE", true],
    ["UTF-32LE", true],
  ])("reads %s (byte-order mark: %s)", async (encoding, addBOM) => {
    const names = ["Zoë", "Иван", "𠮷田"];
    const table = await tableOf(payloadOf(fileOf(names, encoding, addBOM), 5));
    expect(table.format).toBe(`CSV, ${encoding}, commas`);
    expect(table.columns[1]?.cells).toEqual(names);
  });

  it.each([
    ["Windows-1252", ["José"]],
    ["win1252", ["Søren Åberg", "Hélène O’Brien", "Tomáš Novák", "Sales – Köln €"]],
    ["Windows-1250", ["Łukasz Dąbrowski", "Jiří Dvořák", "Michał Woźniak"]],
    ["Windows-1251", ["Иван Петров", "Мария Смирнова", "Лі"]],
    ["KOI8-R", ["Иван Петров", "Мария Смирнова"]],
    ["Windows-1253", ["Γιώργος Παπαδόπουλος", "Ελένη Οικονόμου"]],
    ["Windows-1254", ["Ayşe Yılmaz", "İbrahim Kılıç", "Gül Doğan"]],
    ["Macintosh", ["Hélène Lefèvre", "José García"]],
    ["CP850", ["Jürgen Schröder", "José Muñoz"]],
    ["gbk", ["王伟", "李娜", "张敏", "郑伟"]],
    ["UTF-16LE", ["Zoë", "𠮷田"]],
    ["UTF-16BE", ["Zoë", "𠮷田"]],
  ])("asks about %s, and reads %j once it is told", async (encoding, names) => {
    const file = payloadOf(fileOf(names, encoding), 5);
    await expect(tableOf(file)).rejects.toThrow(/give --encoding (windows-1252|utf-16le)/);
    const table = await tableOf(file, { encoding });
    expect(table.columns[1]?.cells).toEqual(names);
    expect(table.format).toBe(`CSV, ${encoding}, commas`);
  });

  it.each(["\n", "\r\n", "\r"])("names the line far down a file whose lines end in %j", async (lineEnd) => {
    const lines = ["id,name", ...Array(30_000).fill("1,Ana"), "2,M\xfcller\x81", ""];
    const file = payloadOf(Buffer.from(lines.join(lineEnd), "latin1"), 1001);
    await expect(tableOf(file)).rejects.toThrow("line 30002: some bytes are not UTF-8 text");
    await expect(tableOf(file, { encoding: "cp1252" })).rejects.toThrow(
      "line 30002: some bytes are not cp1252",
    );
  });

  it("names the remedy when the only accent is the file's last byte", async () => {
    const file = Buffer.from("id,name\n1,Jos\xe9", "latin1");
    await expect(tableOf(file)).rejects.toThrow(/line 2: .* cut off.* --encoding windows-1252/);
  });

  it("takes Latin-1 for Windows-1252, so that no letter is dropped", async () => {
    const table = await tableOf(fileOf(["Tomáš Cœur"], "windows-1252"), { encoding: "ISO-8859-1" });
    expect(table.columns[1]?.cells).toEqual(["Tomáš Cœur"]);
  });

  it("lets a byte-order mark overrule the stated encoding", async () => {
    const table = await tableOf(fileOf(["Иван"], "utf8", true), { encoding: "windows-1251" });
    expect(table.columns[1]?.cells).toEqual(["Иван"]);
  });

  it.each([
    ["windows-1252", "Hélène", 2],
    ["windows-1251", "Иван", 2],
    ["utf-16le", "Ana", 1],
  ])("refuses UTF-8 that would be read as %s", async (encoding, name, line) => {
    await expect(tableOf(fileOf([name], "utf8"), { encoding })).rejects.toThrow(
      new RegExp(`line ${line}: this is UTF-8 text.* Give --encoding utf-8`),
    );
  });

  it.each([undefined, "windows-1252"])("refuses a mix of two encodings, read as %s", async (encoding) => {
    const others = Buffer.from("2,Ren\xe9e\n3,Zo\xeb\n", "latin1");
    await expect(tableOf(Buffer.concat([fileOf(["Müller"], "utf8"), others]), { encoding })).rejects.toThrow(
      "line 3: some bytes are not UTF-8 text, though line 2 is",
    );
  });

  it("reads a replacement character that the file really has", async () => {
    expect((await tableOf(fileOf(["Ren\ufffde"], "utf8"))).columns[1]?.cells).toEqual(["Ren\ufffde"]);
  });

  it("reads a redacted payload as UTF-8, whatever its source keeps", async () => {
    const redacted = { ...payloadOf(fileOf(["Hélène"], "utf8")), isRedacted: true };
    expect((await tableOf(redacted, { encoding: "windows-1252" })).columns[1]?.cells).toEqual(["Hélène"]);
  });

  it("refuses an encoding that is unknown, or that the bytes contradict", async () => {
    const file = fileOf(["Ana", "Renée"], "windows-1252");
    await expect(tableOf(file, { encoding: "klingon" })).rejects.toThrow('encoding "klingon" is not known');
    await expect(tableOf(file, { encoding: "ascii" })).rejects.toThrow("line 3: some bytes are not ascii");
  });
});
