import { createReadStream } from "node:fs";
import { access, constants, readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { InputError } from "../../src/platform/errors.js";
import { checksumOf, checksumsIn } from "../checksum.js";
import type { Payload } from "../connector.js";
import { MAX_BYTES, tooLarge } from "./limits.js";

const CHUNK_BYTES = 1024 ** 2;

export async function filePayload(path: string): Promise<Payload> {
  const size = await readableSize(path);
  if (size > MAX_BYTES) throw tooLarge(path);
  const open = (): AsyncIterable<Buffer> => createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const stated = await readFile(`${path}.sha256`).catch(() => undefined);
  if (stated && !checksumsIn(stated).includes(await checksumOf(open()))) {
    throw new InputError(
      `${path} does not match ${basename(path)}.sha256, so it may be cut short. Fetch both again, or remove the checksum.`,
    );
  }
  return { name: basename(path), size, open };
}

async function readableSize(path: string): Promise<number> {
  const explain = (error: NodeJS.ErrnoException): never => {
    throw new InputError(describeFailure(path, error));
  };
  const stats = await stat(path).catch(explain);
  if (stats.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`);
  if (!stats.isFile())
    throw new InputError(`${path} is a pipe or a device. Save its content to a file first.`);
  await access(path, constants.R_OK).catch(explain);
  return stats.size;
}

function describeFailure(path: string, error: NodeJS.ErrnoException): string {
  switch (error.code) {
    case "ENOENT":
    case "ENOTDIR":
      return `${path} does not exist. Check the name and the folder.`;
    case "EACCES":
    case "EPERM":
      return `${path} cannot be read: permission denied. Give this user read access, or use a copy.`;
    default:
      return `${path} cannot be read: ${error.message}.`;
  }
}
