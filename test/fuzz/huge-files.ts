import { buffer } from "node:stream/consumers";
import { constants, deflateRawSync } from "node:zlib";
import { ZipFile } from "yazl";
import { workbookParts } from "../connectors/fixtures.js";
import { MIB } from "./capped.js";

export const SHEET = "xl/worksheets/sheet0.xml";
export const STRINGS = "xl/sharedStrings.xml";

/** Its shared strings are "id", "name" and "Ana". */
export const PARTS = workbookParts({
  Staff: [
    ["id", "name"],
    [1, "Ana"],
  ],
});

export function fill(piece: string, length: number): string {
  return piece.repeat(Math.floor(length / Buffer.byteLength(piece)));
}

export function numbered(count: number, write: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => write(index)).join("");
}

/** A small workbook in which one part truly unpacks to so many MiB: `start`, then `filler` over and over. */
export async function swollenWorkbook(
  path: string,
  start: string,
  filler: string,
  mib: number,
): Promise<Buffer> {
  const block = fill(filler, MIB);
  // Blocks that end in a full flush can be strung together, so only one is ever packed.
  const pack = (text: string) => deflateRawSync(text, { finishFlush: constants.Z_FULL_FLUSH });
  const packed = Buffer.concat([pack(start), ...Array(mib).fill(pack(block)), deflateRawSync("")]);

  const zip = new ZipFile();
  for (const [name, text] of Object.entries(PARTS)) {
    zip.addBuffer(name === path ? packed : Buffer.from(text), name, { compress: false });
  }
  zip.end();
  const bytes = await buffer(zip.outputStream);
  const indexEntry = bytes.lastIndexOf("PK\x01\x02", bytes.lastIndexOf(path));
  const [METHOD, UNPACKED_SIZE, DEFLATED] = [10, 24, 8];
  bytes.writeUInt16LE(DEFLATED, indexEntry + METHOD);
  bytes.writeUInt32LE(start.length + mib * block.length, indexEntry + UNPACKED_SIZE);
  return bytes;
}
