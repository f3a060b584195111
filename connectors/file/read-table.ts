import type { Payload, Table, TableOptions } from "../connector.js";
import { readCsv } from "./csv/read-csv.js";
import { isZip, refuseKnownBinary } from "./file-kind.js";
import { MAX_BYTES, tooLarge } from "./limits.js";

const HEAD_BYTES = 4096;

/** Reads a CSV file or a workbook. The content tells which, because file names often lie. */
export async function readTable(payload: Payload, options: TableOptions): Promise<Table> {
  if (payload.size > MAX_BYTES) throw tooLarge(payload.name);
  const head = await readHead(payload);
  if (payload.isRedacted) return readCsv(payload, head, { ...options, delimiter: ",", encoding: undefined });
  if (isZip(head)) {
    const { readWorkbook } = await import("./xlsx/read-workbook.js");
    return readWorkbook(payload, options);
  }
  refuseKnownBinary(payload.name, head);
  return readCsv(payload, head, options);
}

async function readHead(payload: Payload): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of payload.open()) {
    head = Buffer.concat([head, chunk.subarray(0, HEAD_BYTES - head.length)]);
    if (head.length === HEAD_BYTES) break;
  }
  return head;
}
