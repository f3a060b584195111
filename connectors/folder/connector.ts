import type { Fetch, Page } from "../fetch.js";
import { confinedDisk } from "./confined-disk.js";
import type { Settings } from "./kind.js";
import { localDisk } from "./local-disk.js";
import { type Bookmark, takeFile } from "./take-file.js";

export function fetch(
  settings: Settings & { confinedTo?: string },
  request: Fetch<Bookmark>,
): AsyncIterable<Page<Bookmark>> {
  const disk = settings.confinedTo ? confinedDisk(settings.confinedTo) : localDisk;
  return takeFile({ disk, path: settings.path ?? "", rules: settings }, request);
}
