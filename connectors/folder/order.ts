import { type Entry, versionOf } from "./disk.js";
import type { Listing } from "./listing.js";
import { dateOf, isBefore, latestOf } from "./name-date.js";

// Which of a folder's files is the newest, and which are older than one that has been taken.

/** What a cursor keeps of a file that was taken. */
export interface Mark {
  file: Entry;
  sha256: string;
  /** Whether it has been synced as the list of everyone. */
  hasEveryone: boolean;
  /** Its modification time, or when it was first seen if that time was still to come. */
  time: number;
  /** The latest date in any name so far. */
  date?: string;
  /** The versions that it was preferred to, though their time is not before its own. */
  passedOver: string[];
}

const byName = new Intl.Collator("en", { numeric: true }).compare;

export function isMarked(file: Entry, mark: Mark | undefined): mark is Mark {
  return mark !== undefined && versionOf(file) === versionOf(mark.file);
}

/** Gives nothing when all are older than the file that was taken. */
export function chooseFile(files: Entry[], taken?: Mark, lastSeen?: Mark): Entry | undefined {
  const allowed = since(files, taken);
  // A file that failed must not hide those after it, even if its time is in the future.
  return newestOf(since(allowed, lastSeen)) ?? newestOf(allowed);
}

export function markOf(
  read: Pick<Mark, "file" | "sha256" | "hasEveryone">,
  { at, rosters }: Pick<Listing, "at" | "rosters">,
  taken?: Mark,
): Mark {
  const { file } = read;
  const isAgain = isMarked(file, taken);
  // SFTP cuts times to whole seconds, and the next file may come within this one.
  const firstSeen = file.modifiedAt > at ? at - (at % 1000) : file.modifiedAt;
  const time = isAgain ? taken.time : firstSeen;
  const rivals = rosters.filter(({ name, modifiedAt }) => name !== file.name && modifiedAt >= time);
  return {
    ...read,
    hasEveryone: read.hasEveryone || (taken?.sha256 === read.sha256 && isAgain && taken.hasEveryone),
    time,
    date: latestOf([taken?.date, ...rosters.map(dateOf)]),
    passedOver: rivals.map(versionOf),
  };
}

/** The files that are newer than the marked one, or else that one itself. */
function since(files: Entry[], mark: Mark | undefined): Entry[] {
  if (!mark) return files;
  const newer = files.filter((file) => isNewer(file, mark));
  return newer.length > 0 ? newer : files.filter((file) => isMarked(file, mark));
}

function isNewer(file: Entry, mark: Mark): boolean {
  const version = versionOf(file);
  if (version === versionOf(mark.file) || mark.passedOver.includes(version)) return false;
  if (isBefore(dateOf(file), mark.date)) return false;
  return isBefore(dateOf(mark.file), dateOf(file)) || file.modifiedAt >= mark.time;
}

/** A date in the name counts first, because uploading an old export again gives it a new time. */
function newestOf(files: Entry[]): Entry | undefined {
  const latest = latestOf(files.map(dateOf));
  return files
    .filter((file) => !isBefore(dateOf(file), latest))
    .sort((one, other) => one.modifiedAt - other.modifiedAt || byName(one.name, other.name))
    .at(-1);
}
