import type { Fetch, Page } from "../fetch.js";
import type { Settings } from "./kind.js";
import { localDisk } from "./local-disk.js";
import { type Bookmark, takeFile } from "./take-file.js";

export function fetch(settings: Settings, request: Fetch<Bookmark>): AsyncIterable<Page<Bookmark>> {
  return takeFile({ disk: localDisk, path: settings.path ?? "", rules: settings }, request);
}
