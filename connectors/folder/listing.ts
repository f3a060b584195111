import picomatch from "picomatch";
import { InputError } from "../../src/platform/errors.js";
import type { Disk, Entry } from "./disk.js";
import { DEFAULT_PATTERN, type Rules } from "./rules.js";

export interface Drop {
  disk: Disk;
  /** A file or a folder. */
  path: string;
  rules: Rules;
}

/** What a drop held at one moment. */
export interface Listing {
  /** By this machine's clock. */
  at: number;
  rosters: Entry[];
  checksumFileOf(roster: Entry): Entry | undefined;
}

export const CHECKSUM_ENDING = ".sha256";

/** Hidden files, Office's locks, uploads under a temporary name, and checksums. */
const NEVER_A_ROSTER = /^[.~]|~$|\.(part|partial|filepart|crdownload|tmp|temp|(sha\d+|md5)(sum)?)$/i;

export async function listDrop({ disk, path, rules }: Drop): Promise<Listing> {
  const at = Date.now();
  const entry = await disk.stat(path);
  if (!entry) {
    throw new InputError(`${disk.placeOf(path)} does not exist. Create it, or correct the source file.`);
  }
  if (entry.type === "other") {
    throw new InputError(`${disk.placeOf(path)} is a pipe or a device. Name a file or a folder.`);
  }
  if (entry.type === "file") {
    const checksumFile = await disk.stat(path + CHECKSUM_ENDING);
    const isFile = checksumFile?.type === "file";
    return { at, rosters: [entry], checksumFileOf: () => (isFile ? checksumFile : undefined) };
  }

  const matches = picomatch(rules.pattern ?? DEFAULT_PATTERN, { nocase: true });
  const isRoster = (name: string): boolean => matches(name.normalize("NFC")) && !NEVER_A_ROSTER.test(name);
  const entries = await disk.list(path, (name) => isRoster(name) || name.endsWith(CHECKSUM_ENDING));
  const files = entries.filter(({ type }) => type === "file");
  return {
    at,
    rosters: files.filter(({ name }) => isRoster(name)),
    checksumFileOf: (roster) => files.find(({ name }) => name === roster.name + CHECKSUM_ENDING),
  };
}
