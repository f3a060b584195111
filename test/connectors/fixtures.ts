import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import type { Payload, Table, TableOptions } from "../../connectors/connector.js";
import { readTable } from "../../connectors/file/read-table.js";

const KNOWN_HEADERS = ["id", "name", "manager", "hired"];

export function payloadOf(content: string | Buffer, chunkBytes = 1024 ** 2): Payload {
  const bytes = Buffer.from(content);
  return {
    name: "roster.csv",
    size: bytes.length,
    async *open() {
      for (let start = 0; start < bytes.length; start += chunkBytes)
        yield bytes.subarray(start, start + chunkBytes);
    },
  };
}

export function tableOf(
  content: string | Buffer | Payload,
  options: Partial<TableOptions> = {},
): Promise<Table> {
  const payload = typeof content === "string" || Buffer.isBuffer(content) ? payloadOf(content) : content;
  const meaningOf = (header: string) => KNOWN_HEADERS.find((known) => known === header.toLowerCase());
  return readTable(payload, { meaningOf, keeps: () => true, ...options });
}

export function rowsOf(table: Table): (string | undefined)[][] {
  return table.lines.map((_, row) => table.columns.map((column) => column.cells[row]));
}

export async function zipOf(parts: Record<string, string | Buffer>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [path, text] of Object.entries(parts)) zip.addBuffer(Buffer.from(text), path);
  zip.end();
  return buffer(zip.outputStream);
}

/** Text, a number, a gap, or a cell's own attributes and content. */
export type Cell = string | number | null | { attributes: string; xml: string };

/** Style numbers that `workbookOf` defines. */
export const DATE_STYLE = 's="1"';
export const CUSTOM_DATE_STYLE = 's="2"';
export const FIVE_DIGIT_STYLE = 's="3"';

const STYLES = `<styleSheet>
  <numFmts><numFmt numFmtId="164" formatCode="dd\\.mm\\.yyyy"/><numFmt numFmtId="165" formatCode="00000"/></numFmts>
  <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>
</styleSheet>`;

export function workbookOf(...content: Parameters<typeof workbookParts>): Promise<Buffer> {
  return zipOf(workbookParts(...content));
}

export function workbookParts(
  sheets: Record<string, Cell[][]>,
  { hidden = [], from1904 = false }: { hidden?: string[]; from1904?: boolean } = {},
): Record<string, string> {
  const strings: string[] = [];
  const parts: Record<string, string> = { "xl/styles.xml": STYLES };
  const link = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="http://example.com/relationships/${type}" Target="${target}"/>`;
  let links =
    link("strings", "sharedStrings", "sharedStrings.xml") + link("styles", "styles", "/xl/styles.xml");
  let list = "";
  Object.entries(sheets).forEach(([name, rows], index) => {
    parts[`xl/worksheets/sheet${index}.xml`] = sheetXml(rows, strings);
    links += link(`r${index}`, "worksheet", `worksheets/sheet${index}.xml`);
    list += `<sheet name="${name}" r:id="r${index}" state="${hidden.includes(name) ? "hidden" : "visible"}"/>`;
  });
  return {
    ...parts,
    "xl/workbook.xml": `<workbook><workbookPr date1904="${from1904}"/><sheets>${list}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  };
}

function sheetXml(rows: Cell[][], strings: string[]): string {
  const cellXml = (cell: Cell, reference: string): string => {
    if (cell === null) return "";
    if (typeof cell === "number") return `<c r="${reference}"><v>${cell}</v></c>`;
    if (typeof cell === "object") return `<c r="${reference}" ${cell.attributes}>${cell.xml}</c>`;
    const number = strings.push(cell.replaceAll("&", "&amp;").replaceAll("<", "&lt;")) - 1;
    return `<c r="${reference}" t="s"><v>${number}</v></c>`;
  };
  const xml = rows.map((cells, row) => {
    const content = cells.map((cell, column) =>
      cellXml(cell, `${String.fromCharCode(65 + column)}${row + 1}`),
    );
    return `<row r="${row + 1}">${content.join("")}</row>`;
  });
  return `<worksheet><sheetData>${xml.join("")}</sheetData></worksheet>`;
}
