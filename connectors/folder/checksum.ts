import { InputError } from "../../src/platform/errors.js";
import { checksumsIn } from "../checksum.js";
import type { Disk, Entry } from "./disk.js";
import { CHECKSUM_ENDING } from "./listing.js";
import { readFile, sha256Of } from "./read-file.js";

/** Gives the file's SHA-256 if the checksum file has it, or else the error to throw once neither changes. */
export async function proveWhole(
  disk: Disk,
  file: Entry,
  checksumFile: Entry | undefined,
): Promise<string | InputError> {
  if (!checksumFile) {
    return new InputError(
      `${disk.placeOf(file.path)} has no ${file.name}${CHECKSUM_ENDING} beside it, so it was not taken. ` +
        "Upload that too, or set checksum to optional.",
    );
  }
  const stated = await readChecksums(disk, checksumFile);
  if (stated.length === 0) {
    return new InputError(
      `${disk.placeOf(checksumFile.path)} holds no SHA-256, so ${file.name} was not taken. ` +
        "Write it again with sha256sum.",
    );
  }
  const sha256 = await sha256Of(disk, file);
  if (stated.includes(sha256)) return sha256;
  return new InputError(
    `${disk.placeOf(file.path)} does not match ${checksumFile.name}, so it was not taken. ` +
      `Its SHA-256 is ${sha256}. Upload both again.`,
  );
}

async function readChecksums(disk: Disk, file: Entry): Promise<string[]> {
  for await (const firstPage of readFile(disk, file)) return checksumsIn(firstPage);
  return [];
}
