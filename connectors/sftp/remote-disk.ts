import { posix } from "node:path";
import type { FileEntryWithStats, SFTPWrapper, Stats } from "ssh2";
import { InputError } from "../../src/platform/errors.js";
import { type Disk, type Entry, type OpenFile, typeOf } from "../folder/disk.js";
import type { Connection, Done } from "./connection.js";

const NO_SUCH_FILE = 2;
const PERMISSION_DENIED = 3;

export class RemoteDisk implements Disk {
  readonly #connection: Connection;
  readonly #sftp: SFTPWrapper;

  private constructor(connection: Connection, sftp: SFTPWrapper) {
    this.#connection = connection;
    this.#sftp = sftp;
    sftp.on("error", () => connection.fail(connection.unavailable("a reply was not SFTP")));
    sftp.on("close", () => connection.fail(connection.unavailable("the session was closed")));
  }

  static async over(connection: Connection): Promise<RemoteDisk> {
    const refusal = connection.unavailable("it started no SFTP session for this user");
    const sftp = await connection.ask<SFTPWrapper>((done) => {
      connection.client.sftp((error, started) => done(error && refusal, started));
    });
    return new RemoteDisk(connection, sftp);
  }

  placeOf(path: string): string {
    return this.#connection.server + (path.startsWith("/") ? path : posix.join("/~", path));
  }

  async stat(path: string): Promise<Entry | undefined> {
    const stats = await this.#ask<Stats>(path, (done) => this.#sftp.stat(path, done));
    if (stats?.isFile() && !isDescribed(stats)) {
      throw new InputError(
        `${this.placeOf(path)} has no size or modification time, so its age cannot be told. ` +
          "Ask the server's owner to show them.",
      );
    }
    return stats && entryOf(path, stats);
  }

  async list(folder: string, isWanted: (name: string) => boolean): Promise<Entry[]> {
    const listed = await this.#ask<FileEntryWithStats[]>(folder, (done) => this.#sftp.readdir(folder, done));
    const entries: Entry[] = [];
    for (const { filename, attrs } of listed?.filter(({ filename }) => isWanted(filename)) ?? []) {
      const path = posix.join(folder, filename);
      // A listing describes a link, and not the file behind it.
      const entry = attrs.isFile() && isDescribed(attrs) ? entryOf(path, attrs) : await this.stat(path);
      if (entry) entries.push(entry);
    }
    return entries;
  }

  async open(path: string): Promise<OpenFile | undefined> {
    const sftp = this.#sftp;
    const handle = await this.#ask<Buffer>(path, (done) => sftp.open(path, "r", done));
    if (!handle) return undefined;
    return {
      read: async (into, position) =>
        (await this.#ask<number>(path, (done) => sftp.read(handle, into, 0, into.length, position, done))) ??
        0,
      close: () => this.#ask<void>(path, (done) => sftp.close(handle, done)),
    };
  }

  /** Gives nothing if the path is not there. */
  async #ask<Result>(path: string, send: (done: Done<Result>) => void): Promise<Result | undefined> {
    return await this.#connection.ask<Result | undefined>((done) => {
      send((error, result) => {
        const status = (error as { code?: unknown } | undefined)?.code;
        if (!error || status === NO_SUCH_FILE) done(null, error ? undefined : result);
        else done(this.#failure(path, status));
      });
    });
  }

  /** The server's own words are left out: they could be anything. */
  #failure(path: string, status: unknown): InputError {
    if (status !== PERMISSION_DENIED) {
      return this.#connection.unavailable(status ? `SFTP status ${status} for ${path}` : "no reply");
    }
    return new InputError(
      `${this.placeOf(path)} cannot be read: permission denied. Ask the server's owner for read access.`,
    );
  }
}

/** The protocol lets a server leave out any attribute. */
function isDescribed({ size, mtime }: Stats): boolean {
  return size !== undefined && mtime !== undefined;
}

function entryOf(path: string, stats: Stats): Entry {
  const { size, mtime } = stats;
  return { name: posix.basename(path), path, type: typeOf(stats), size, modifiedAt: mtime * 1000 };
}
