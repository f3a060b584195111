import { StringDecoder } from "node:string_decoder";
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../../../src/errors.js";
import type { Payload } from "../../connector.js";
import { cutInCharacter } from "../cut-off.js";

/** Small enough that parsing one never holds the event loop for long. */
const SLICE_BYTES = 128 * 1024;

export interface Encoding {
  /** A name that iconv-lite knows, which is also shown to people. */
  name: string;
  /** Says how it was chosen, when the file does not mark it. */
  note?: string;
}

export const UTF_8: Encoding = { name: "UTF-8" };

/** The bytes are not valid UTF-8, so the file needs another look. */
export class NotUtf8 extends Error {}

interface Decoder {
  write(bytes: Buffer): string;
  /** Whether the bytes so far end with a whole character. */
  endsWhole(): boolean;
}

const BYTE_ORDER_MARKS: [hex: string, name: string][] = [
  ["efbbbf", "UTF-8"],
  ["fffe0000", "UTF-32LE"],
  ["0000feff", "UTF-32BE"],
  ["fffe", "UTF-16LE"],
  ["feff", "UTF-16BE"],
];

/** The Unicode form that the first bytes show, by a byte-order mark or by the zero bytes of UTF-16. */
export function markedEncoding(head: Buffer): Encoding | undefined {
  const start = head.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([hex]) => start.startsWith(hex));
  if (marked) return { name: marked[1] };

  const evenZeros = head.filter((byte, index) => byte === 0 && index % 2 === 0).length;
  const oddZeros = head.filter((byte, index) => byte === 0 && index % 2 === 1).length;
  if (Math.max(evenZeros, oddZeros) < Math.max(4, head.length / 20)) return undefined;
  if (oddZeros > evenZeros * 10) return { name: "UTF-16LE" };
  return evenZeros > oddZeros * 10 ? { name: "UTF-16BE" } : undefined;
}

/** The payload as pieces of text, with every kind of line end turned into `\n`. */
export async function* decodeText(
  payload: Payload,
  encoding: Encoding,
  onProgress?: (bytesRead: number) => void,
): AsyncGenerator<string> {
  const decoder = await createDecoder(payload.name, encoding);
  let bytesRead = 0;
  let afterReturn = false;
  for await (const chunk of payload.open()) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      const slice = chunk.subarray(start, start + SLICE_BYTES);
      const text = decoder.write(slice);
      bytesRead += slice.length;
      if (text === "") continue;
      // A CRLF may be split between two pieces.
      const unsplit = afterReturn && text.startsWith("\n") ? text.slice(1) : text;
      afterReturn = text.endsWith("\r");
      yield unsplit.includes("\r") ? unsplit.replace(/\r\n?/g, "\n") : unsplit;
      onProgress?.(bytesRead);
      await nextTurn();
    }
  }
  if (decoder.endsWhole()) return;
  throw encoding.name === UTF_8.name ? new NotUtf8() : cutInCharacter(payload.name);
}

async function createDecoder(name: string, encoding: Encoding): Promise<Decoder> {
  if (encoding.name === UTF_8.name) return strictUtf8Decoder();
  if (/^UTF-16[LB]E$/.test(encoding.name)) {
    const decoder = new TextDecoder(encoding.name);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), endsWhole: () => !decoder.decode() };
  }
  const { default: iconv } = await import("iconv-lite");
  const decoder = iconv.getDecoder(encoding.name as Parameters<typeof iconv.getDecoder>[0]);
  let line = 1;
  return {
    write(bytes) {
      const text = decoder.write(bytes);
      const [readable = ""] = text.split("\ufffd", 1);
      line += readable.split("\n").length - 1;
      if (readable.length === text.length) return text;
      throw new InputError(
        `${name}, line ${line}: some bytes are not ${encoding.name} text. ` +
          "Save the file as UTF-8, or set encoding in the mapping to the one it has.",
      );
    },
    endsWhole: () => !decoder.end(),
  };
}

function strictUtf8Decoder(): Decoder {
  const checker = new TextDecoder("utf-8", { fatal: true });
  // It checks nothing, but stores Latin text in one byte a letter, which speeds up all that follows.
  const decoder = new StringDecoder("utf8");
  return {
    write(bytes) {
      try {
        const { length } = checker.decode(bytes, { stream: true });
        const text = decoder.write(bytes);
        // Only the checker drops a byte-order mark.
        return text.slice(text.length - length);
      } catch {
        throw new NotUtf8();
      }
    },
    endsWhole() {
      try {
        return checker.decode() === "";
      } catch {
        return false;
      }
    },
  };
}
