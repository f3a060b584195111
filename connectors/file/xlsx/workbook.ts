import { posix } from "node:path";
import { InputError } from "../../../src/platform/errors.js";
import {
  MAX_HELD_BYTES,
  MAX_ROW_BYTES,
  MAX_ROWS,
  rowTooLong,
  tooLarge,
  tooLargeForMemory,
} from "../limits.js";
import { type Archive, damaged, MAX_PARTS } from "./archive.js";
import { type NumberFormat, numberFormat } from "./number-format.js";

const WORKBOOK_PART = "xl/workbook.xml";
/** Tiny strings cost far more memory than their XML, so the size limit alone does not bound them. */
const MAX_STRINGS = 4 * MAX_ROWS;
const STRING_BYTES = 32;
const CHARACTER_BYTES = 2;
/** Excel stops at 65,490. */
const MAX_STYLES = 1_000_000;

export interface Sheet {
  name: string;
  path: string;
  hidden: boolean;
}

/** What the sheets of a workbook share. */
export interface Workbook {
  archive: Archive;
  sheets: Sheet[];
  strings: string[];
  /** By a cell's style number. */
  formats: NumberFormat[];
  /** Old Mac workbooks count days from 1904. */
  from1904: boolean;
}

interface Relationship {
  id: string;
  type: string;
  path: string;
}

export async function loadWorkbook(archive: Archive): Promise<Workbook> {
  if (!archive.has(WORKBOOK_PART)) {
    throw new InputError(`${archive.name} is ${describeOtherZip(archive)}. Save the roster as CSV or .xlsx.`);
  }
  const relationships = await readRelationships(archive);
  const pathOf = (type: string) => relationships.find((link) => link.type === type)?.path;
  const stringsPath = pathOf("sharedStrings");
  const stylesPath = pathOf("styles");
  const workbook: Workbook = {
    archive,
    sheets: [],
    strings: stringsPath && archive.has(stringsPath) ? await readStrings(archive, stringsPath) : [],
    formats: stylesPath && archive.has(stylesPath) ? await readFormats(archive, stylesPath) : [],
    from1904: false,
  };
  const sheetPaths = new Map(
    relationships.filter(({ type }) => type === "worksheet").map(({ id, path }) => [id, path]),
  );
  const listed = new Set<string>();
  await archive.visit(WORKBOOK_PART, {
    open(element, attributes) {
      if (element === "workbookPr") workbook.from1904 ||= ["1", "true"].includes(attributes.date1904 ?? "");
      if (element !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const path = id === undefined ? undefined : sheetPaths.get(id);
      // A part that is listed again would be unpacked again.
      if (path === undefined || listed.has(path)) return;
      listed.add(path);
      const hidden = (attributes.state ?? "visible") !== "visible";
      workbook.sheets.push({ name: attributes.name ?? "", path, hidden });
    },
  });
  return workbook;
}

/** Undoes the workbook format's own escapes, such as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

function describeOtherZip(archive: Archive): string {
  if (archive.has("xl/workbook.bin")) return "a binary Excel workbook (.xlsb)";
  if (archive.has("content.xml")) return "an OpenDocument file";
  if (archive.has("word/document.xml")) return "a Word document";
  if (archive.has("Index/Document.iwa")) return "a Numbers document";
  return "a zip archive, which must be unpacked first";
}

async function readRelationships(archive: Archive): Promise<Relationship[]> {
  const relationships: Relationship[] = [];
  await archive.visit("xl/_rels/workbook.xml.rels", {
    open(element, { Id = "", Type = "", Target = "" }) {
      if (element !== "Relationship") return;
      if (relationships.length === MAX_PARTS) throw damaged(archive.name);
      relationships.push({ id: Id, type: posix.basename(Type), path: posix.resolve("/xl", Target).slice(1) });
    },
  });
  return relationships;
}

async function readStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  let current = "";
  let heldBytes = 0;
  let inText = false;
  let inPhonetics = false;
  await archive.visit(path, {
    open(element) {
      if (element === "rPh") inPhonetics = true;
      inText = element === "t" && !inPhonetics;
    },
    text(text) {
      if (inText) current += text;
      if (current.length > MAX_ROW_BYTES) throw rowTooLong(archive.name);
    },
    close(element) {
      inText = false;
      if (element === "rPh") inPhonetics = false;
      if (element !== "si") return;
      if (strings.push(unescapeText(current)) > MAX_STRINGS) throw tooLarge(archive.name);
      heldBytes += STRING_BYTES + CHARACTER_BYTES * current.length;
      if (heldBytes > MAX_HELD_BYTES) throw tooLargeForMemory(archive.name);
      current = "";
    },
  });
  return strings;
}

async function readFormats(archive: Archive, path: string): Promise<NumberFormat[]> {
  const ownFormats = new Map<string, NumberFormat>();
  const formats: NumberFormat[] = [];
  let inCellStyles = false;
  await archive.visit(path, {
    open(element, { numFmtId = "0", formatCode = "" }) {
      if (element === "numFmt") ownFormats.set(numFmtId, numberFormat(Number(numFmtId), formatCode));
      if (ownFormats.size + formats.length > MAX_STYLES) throw damaged(archive.name);
      if (element === "cellXfs") inCellStyles = true;
      if (element !== "xf" || !inCellStyles) return;
      formats.push(ownFormats.get(numFmtId) ?? numberFormat(Number(numFmtId), undefined));
    },
    close(element) {
      if (element === "cellXfs") inCellStyles = false;
    },
  });
  return formats;
}
