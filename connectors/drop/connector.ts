import { buffer } from "node:stream/consumers";
import type { Page } from "../fetch.js";
import { filePayload } from "../file/file-payload.js";
import type { Settings } from "./kind.js";

export async function* fetch({ path = "" }: Settings): AsyncGenerator<Page> {
  const file = await filePayload(path);
  const end = { hasEveryone: true, name: file.name };
  yield { bytes: await buffer(file.open()), bookmark: {}, records: 0, end };
}
