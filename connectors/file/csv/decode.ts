import { setImmediate as nextTurn } from "node:timers/promises";
import iconv from "iconv-lite";
import type { Payload } from "../../connector.js";
import { cutInCharacter } from "../cut-off.js";
import { UTF_8, unitSizeOf } from "./encodings.js";
import { misfit, requireUtf8 } from "./wrong-encoding.js";

/** Small enough that parsing one never holds the event loop for long. */
const SLICE_BYTES = 128 * 1024;

/** What the decoder gives for bytes that do not fit. A Unicode file can also hold it as a character. */
const REPLACEMENT = "\ufffd";
const HIGH_SURROGATE = /[\ud800-\udbff]/;

/** The payload as pieces of text, with every kind of line end turned into `\n`. */
export async function* decodeText(
  payload: Payload,
  encoding: string,
  onProgress?: (bytesRead: number) => void,
): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  const unitSize = unitSizeOf(encoding);
  let mayHoldReplacement = unitSize > 1;
  let bytesRead = 0;
  let linesRead = 0;
  let afterReturn = false;
  let halfPair = "";
  for await (const chunk of payload.open()) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      const slice = chunk.subarray(start, start + SLICE_BYTES);
      const units = halfPair + decoder.write(slice);
      // Half of a surrogate pair would be lost when the parser turns the piece into bytes.
      halfPair = HIGH_SURROGATE.test(units.slice(-1)) ? units.slice(-1) : "";
      const decoded = halfPair ? units.slice(0, -1) : units;
      bytesRead += slice.length;
      if (decoded === "") continue;
      // A CRLF may be split between two pieces.
      const unsplit = afterReturn && decoded.startsWith("\n") ? decoded.slice(1) : decoded;
      afterReturn = decoded.endsWith("\r");
      const text = unsplit.includes("\r") ? unsplit.replace(/\r\n?/g, "\n") : unsplit;

      if (!mayHoldReplacement && text.includes(REPLACEMENT)) {
        const line = linesRead + countLineEnds(text.slice(0, text.indexOf(REPLACEMENT))) + 1;
        if (encoding !== UTF_8) throw misfit(payload.name, line, encoding);
        await requireUtf8(payload);
        mayHoldReplacement = true;
      }
      linesRead += countLineEnds(text);
      yield text;
      onProgress?.(bytesRead);
      await nextTurn();
    }
  }
  if (!decoder.end() && !halfPair && bytesRead % unitSize === 0) return;
  if (encoding === UTF_8) await requireUtf8(payload);
  throw cutInCharacter(payload.name);
}

function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) count++;
  return count;
}
