import fc from "fast-check";
import iconv from "iconv-lite";
import { type Cell, DATE_STYLE, workbookParts, zipOf } from "../connectors/fixtures.js";
import { damaged, ODD_DATES, oddText } from "./values.js";

const IDS = ["1", "2", "3", "4", "007", "2.0"];
const DATES = ["2020-01-15", "2023-06-01", "17/06/2003", "17-JUN-03", "37789", "2060-01-01", ""];

const COLUMNS: Record<string, string[]> = {
  "Employee ID": IDS,
  "Full Name": ["Ana Ruiz", "Müller, Jörg", "Łukasz Żak", "Иван Петров", "山田 太郎"],
  "Manager ID": [...IDS, "", "none", "Ana Ruiz", "ana@example.com"],
  Email: ["ana@example.com", "Bo <bo@example.com>", ""],
  Status: ["Active", "Terminated", "On leave"],
  "Hire Date": DATES,
  "Termination Date": [...DATES, ...ODD_DATES],
  "Effective Date": DATES,
  Department: ["Sales", "Sales/EMEA"],
  "Job Title": ["Buyer", "Line one\nline two"],
  FTE: ["1", "50%", "0,8"],
  Primary: ["yes", "no"],
};

export const HEADERS = Object.keys(COLUMNS);

/** A header and its rows. */
const tables = fc.subarray(HEADERS.slice(3)).chain((others) => {
  const headers = [...HEADERS.slice(0, 3), ...others];
  const cells = headers.map((header) =>
    fc.oneof({ weight: 10, arbitrary: fc.constantFrom(...(COLUMNS[header] ?? [])) }, oddText),
  );
  const rows = fc.uniqueArray(fc.tuple(...cells), { minLength: 1, maxLength: 6, selector: ([id]) => id });
  return rows.map((below) => [headers, ...below]);
});

const ENCODINGS = ["utf8", "utf16le", "utf16be", "utf32le", "win1252", "win1250", "koi8-r", "shiftjis"];

const soundCsv = fc
  .record({
    rows: tables,
    top: fc.constantFrom("", "", "", "Staff report\n\n", "sep=;\n", "sep= \n", "sep=😀\n", "sep=\0\n"),
    delimiter: fc.constantFrom(",", ";", "\t", "|"),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.oneof(fc.constant("utf8"), fc.constantFrom(...ENCODINGS)),
    addBOM: fc.boolean(),
  })
  .map(({ rows, top, delimiter, lineEnd, encoding, addBOM }) => {
    const quoted = (cell: string) => (/[",;|\s]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
    const lines = rows.map((cells) => cells.map(quoted).join(delimiter) + lineEnd);
    return iconv.encode(top + lines.join(""), encoding, { addBOM });
  });

export const csvFiles = damaged(soundCsv, [
  '"',
  '""',
  '" ',
  ",",
  ";",
  "\n",
  "\r",
  "\0",
  "\ufeff",
  "\nTotal,3\n",
]);

const SIGNATURES = ["", "efbbbf", "fffe", "feff", "fffe0000", "0000feff", "504b0304", "504b0506"];

export const noise = fc
  .tuple(fc.constantFrom(...SIGNATURES), fc.uint8Array({ maxLength: 300, size: "max" }))
  .map(([start, rest]) => Buffer.concat([Buffer.from(start, "hex"), rest]));

function cellOf(text: string): Cell {
  if (text === "37789") return { attributes: DATE_STYLE, xml: `<v>${text}</v>` };
  if (/^[\d.e-]+$/.test(text) && !Number.isNaN(Number(text)))
    return { attributes: "", xml: `<v>${text}</v>` };
  return text.replace(
    /[\p{Cc}\p{Cs}\uffff]/gu,
    (one) => `_x${one.charCodeAt(0).toString(16).padStart(4, "0")}_`,
  );
}

const XML_VALUES = [
  "",
  "0",
  "-1",
  "1.5",
  "1e99",
  "Infinity",
  "4294967296",
  "A0",
  "ZZZZZZZ1",
  "s",
  "b",
  "d",
  "length",
];
const XML_TOKENS = ["<", "&", "&#0;", "<row>", "</c>", "<![CDATA[", "<!DOCTYPE a>", "<f/>", "_x0000_"];
const XML_VALUE = /(?<==")[^"]*(?=")|(?<=<v>)[^<]*/g;

/** A function, because a zip file is made asynchronously. The fault lies in a value, in the XML or in the zip. */
export const workbooks = fc
  .tuple(
    tables,
    fc.noBias(fc.nat()),
    fc.constantFrom(...XML_VALUES),
    fc.constantFrom("value", "value", "xml", "zip"),
  )
  .chain(([rows, choice, value, fault]) => {
    const parts: Record<string, string | Buffer> = workbookParts({
      Staff: rows.map((row) => row.map(cellOf)),
    });
    const paths = [...Object.keys(parts), ...Array(4).fill("xl/worksheets/sheet0.xml")];
    const path = paths[choice % paths.length];
    const xml = String(parts[path]);
    if (fault === "xml") {
      const texts = damaged(fc.constant(Buffer.from(xml)), XML_TOKENS);
      return texts.map((text) => () => zipOf({ ...parts, [path]: text }));
    }
    if (fault === "zip") {
      return fc.nat(255).map((byte) => async () => {
        const zip = await zipOf(parts);
        zip[choice % zip.length] = byte;
        return zip;
      });
    }
    let valuesLeft = (choice >> 4) % (xml.match(XML_VALUE)?.length ?? 1);
    const changed = xml.replace(XML_VALUE, (old) => (valuesLeft-- === 0 ? value : old));
    return fc.constant(() => zipOf({ ...parts, [path]: changed }));
  });
