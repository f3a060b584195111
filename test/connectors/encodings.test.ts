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
    ["UTF-16LE", false],
    ["UTF-16BE", true],
    ["UTF-16BE", false],
    ["UTF-32LE", true],
  ])("reads %s (byte-order mark: %s)", async (encoding, addBOM) => {
    const names = ["Zoë", "Иван", "𠮷田"];
    const table = await tableOf(payloadOf(fileOf(names, encoding, addBOM), 5));
    expect(table.format).toBe(`CSV, ${encoding}, commas`);
    expect(table.columns[1]?.cells).toEqual(names);
  });

  it.each([
    ["Windows-1252", ["José"]],
    ["Windows-1252", ["Søren Åberg", "Hélène O’Brien", "João Muñoz", "Sales – Köln"]],
    ["Windows-1250", ["Łukasz Dąbrowski", "Jiří Dvořák", "Michał Woźniak"]],
    ["Windows-1251", ["Иван Петров", "Мария Смирнова"]],
    ["KOI8-R", ["Иван Петров", "Мария Смирнова"]],
    ["Windows-1253", ["Γιώργος Παπαδόπουλος", "Ελένη Οικονόμου"]],
    ["Windows-1254", ["Ayşe Yılmaz", "İbrahim Kılıç", "Gül Doğan"]],
    ["Macintosh", ["Hélène Lefèvre", "José García"]],
    ["CP850", ["Jürgen Schröder", "José Muñoz"]],
  ])("recognises %s from %j, and says so", async (encoding, names) => {
    const table = await tableOf(fileOf(names, encoding));
    expect(table.columns[1]?.cells).toEqual(names);
    expect(table.notes[0]).toContain(`was read as ${encoding}`);
  });

  it("finds a code page that shows only far down the file", async () => {
    const table = await tableOf(fileOf([...Array(30_000).fill("Ana"), "Müller"], "windows-1252"));
    expect(table.columns[1]?.cells.at(-1)).toBe("Müller");
  });

  it("asks when two code pages fit, and follows the answer", async () => {
    const file = fileOf(["Doğan", "Aydın"], "windows-1254");
    await expect(tableOf(file)).rejects.toThrow(
      /line 2: .*"Doðan" \(windows-1252\) .* "Doğan" \(windows-1254\).* Set encoding/,
    );
    expect((await tableOf(file, { encoding: "windows-1254" })).columns[1]?.cells).toEqual(["Doğan", "Aydın"]);
  });

  it("asks about a few Chinese names, and follows the answer", async () => {
    const names = ["王伟", "李娜", "张敏", "刘洋"];
    await expect(tableOf(fileOf(names, "gbk"))).rejects.toThrow("Set encoding");
    expect((await tableOf(fileOf(names, "gbk"), { encoding: "gbk" })).columns[1]?.cells).toEqual(names);
  });

  it("reads UTF-8 rightly under a mapping that still names a code page", async () => {
    const table = await tableOf(fileOf(["Иван"], "utf8"), { encoding: "windows-1251" });
    expect(table.columns[1]?.cells).toEqual(["Иван"]);
  });

  it("names the line of a stray byte in UTF-8", async () => {
    const file = Buffer.concat([fileOf(["Zoë", "Müller"], "utf8"), Buffer.from("3,Ren\xe9e\n", "latin1")]);
    await expect(tableOf(file)).rejects.toThrow(/line 4: .* is not valid UTF-8/);
  });

  it("refuses an encoding that is unknown, or that the bytes contradict", async () => {
    const file = fileOf(["Ana", "Renée"], "windows-1252");
    await expect(tableOf(file, { encoding: "klingon" })).rejects.toThrow('encoding "klingon" is not known');
    await expect(tableOf(file, { encoding: "ascii" })).rejects.toThrow("line 3: some bytes are not ascii");
  });
});
