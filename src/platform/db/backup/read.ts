import { createHash } from "node:crypto";
import { json } from "node:stream/consumers";
import yauzl from "yauzl";
import { InputError } from "../../errors.js";
import type { Manifest } from "./manifest.js";
import { entryOf, MANIFEST, manifestSchema } from "./manifest.js";
import { hashing } from "./tables.js";

export interface Backup {
  manifest: Manifest;
  /** Throws at their end if they are not as they were written. */
  rowsOf(table: string): AsyncGenerator<Buffer>;
}

export async function withBackup<T>(file: string, work: (backup: Backup) => Promise<T>): Promise<T> {
  const refuse = (error: NodeJS.ErrnoException): never => {
    if (error.syscall) throw new InputError(`${file} cannot be read (${error.code}). Check the path.`);
    throw new InputError(`${file} is damaged, or is no backup that this release can read. Take another.`);
  };
  const zip = await yauzl.openPromise(file, { autoClose: false }).catch(refuse);
  try {
    const entries = new Map<string, yauzl.Entry>();
    const open = async (name: string): Promise<AsyncIterable<Buffer>> =>
      zip.openReadStreamPromise(entries.get(name) as yauzl.Entry);

    async function readManifest(): Promise<Manifest> {
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName, entry);
      return manifestSchema.parse(await json(await open(MANIFEST)));
    }
    const manifest = await readManifest().catch(refuse);

    async function* rowsOf(table: string): AsyncGenerator<Buffer> {
      const hash = createHash("sha256");
      try {
        yield* hashing(await open(entryOf(table)), hash);
        if (hash.digest("hex") !== manifest.tables[table]?.sha256) throw new Error("Another checksum");
      } catch (error) {
        refuse(error as Error);
      }
    }

    return await work({ manifest, rowsOf });
  } finally {
    zip.close();
  }
}
