import iconv from "iconv-lite";
import { InputError } from "../../../src/platform/errors.js";

export const UTF_8 = "UTF-8";

const BYTE_ORDER_MARKS: [hex: string, encoding: string][] = [
  ["efbbbf", UTF_8],
  ["fffe0000", "UTF-32LE"],
  ["0000feff", "UTF-32BE"],
  ["fffe", "UTF-16LE"],
  ["feff", "UTF-16BE"],
];

export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  return BYTE_ORDER_MARKS.find(([hex]) => start.startsWith(hex))?.[1];
}

/** The byte-order mark decides, else the stated encoding, else UTF-8. Nothing is guessed. */
export function encodingOf(head: Buffer, stated = UTF_8): string {
  const marked = markedEncoding(head);
  if (marked) return marked;
  if (/^utf[-_ ]?8$/i.test(stated)) return UTF_8;
  // As in browsers. Files that are called Latin-1 come from Windows, and would lose each š, œ and €.
  return /^(latin-?1|iso[-_]?8859[-_]?1)$/i.test(stated) ? "windows-1252" : stated;
}

export function isKnownEncoding(name: string): boolean {
  return iconv.encodingExists(name) && !/^(hex|base64)$/i.test(name);
}

/** `where` is the file or source that was to be read with it. */
export function requireKnownEncoding(where: string, encoding: string | undefined): void {
  if (encoding === undefined || isKnownEncoding(encoding)) return;
  throw new InputError(
    `${where}: the encoding "${encoding}" is not known. Use a name such as utf-8 or windows-1252.`,
  );
}

/** The bytes in an ASCII letter: 2 in UTF-16, 4 in UTF-32, and 1 in all others. */
export function unitSizeOf(encoding: string): number {
  return iconv.encode("a", encoding as iconv.Encoding, { addBOM: false }).length;
}
