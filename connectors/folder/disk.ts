/** What a file drop needs of the machine that holds it. Failures are thrown as `InputError`. */
export interface Disk {
  /** A path as messages show it. */
  placeOf(path: string): string;
  /** Follows links, and gives nothing for a path that is not there. */
  stat(path: string): Promise<Entry | undefined>;
  list(folder: string, isWanted: (name: string) => boolean): Promise<Entry[]>;
  open(path: string): Promise<OpenFile | undefined>;
}

export interface Entry {
  name: string;
  path: string;
  type: "file" | "folder" | "other";
  size: number;
  /** In milliseconds, as the writer or the other machine's clock would have it. */
  modifiedAt: number;
  /** Moves with any change, even one that puts the modification time back. SFTP does not give it. */
  changedAt?: number;
}

export interface OpenFile {
  /** Gives how many bytes it has read: maybe too few, and none at the end. */
  read(into: Buffer, position: number): Promise<number>;
  close(): Promise<void>;
}

export function typeOf(stats: { isFile(): boolean; isDirectory(): boolean }): Entry["type"] {
  if (stats.isFile()) return "file";
  return stats.isDirectory() ? "folder" : "other";
}

/** Stays the same when only the file's owner or mode changes. */
export function versionOf({ name, size, modifiedAt }: Entry): string {
  return `${name}/${size}/${modifiedAt}`;
}

export function isUntouched(now: Entry | undefined, before: Entry | undefined): boolean {
  if (!now || !before) return now === before;
  return versionOf(now) === versionOf(before) && now.changedAt === before.changedAt;
}
