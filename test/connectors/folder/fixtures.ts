import { hash } from "node:crypto";
import { mkdtempSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import type { Fetch, Page } from "../../../connectors/fetch.js";
import type { Bookmark } from "../../../connectors/folder/take-file.js";

export const sha256 = (content: string | Buffer): string => hash("sha256", content);

/** A temporary folder, which is removed when the test ends. */
export class TestFolder {
  readonly path = mkdtempSync(join(tmpdir(), "orgline-drop-"));

  constructor() {
    onTestFinished(() => rmSync(this.path, { recursive: true, force: true }));
  }

  /** Gives the file's path. */
  put(name: string, content: string | Buffer, modifiedAt?: string | Date): string {
    const path = join(this.path, name);
    writeFileSync(path, content);
    if (modifiedAt) utimesSync(path, new Date(modifiedAt), new Date(modifiedAt));
    return path;
  }

  remove(name: string): void {
    rmSync(join(this.path, name));
  }
}

export function requestOf(changes: Partial<Fetch<Bookmark>> = {}): Fetch<Bookmark> {
  const vault = { update: () => Promise.reject(new Error("A drop keeps nothing in the vault.")) };
  return { vault, publicOnly: false, wanted: "everyone", dryRun: false, bookmarks: [], ...changes };
}

export async function collect(fetched: AsyncIterable<Page<Bookmark>>) {
  const pages: Page<Bookmark>[] = [];
  for await (const page of fetched) pages.push(page);
  const bytes = Buffer.concat(pages.map((page) => page.bytes));
  return { pages, bytes, text: bytes.toString("latin1"), ...pages.at(-1)?.end };
}
