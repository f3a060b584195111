import { type Entry, isEnd, isResource, lineOf } from "../../connectors/scim/journal.js";
import type { ResourceKey } from "../../connectors/scim/pull/options.js";
import type { Database } from "../db/database.js";
import { InputError } from "../errors.js";
import { getSource } from "../tenants/sources.js";
import { type FetchedPage, finishFetch, loadBookmarks, storePage } from "./fetched-pages.js";
import type { OnProgress } from "./progress.js";
import { awaitsPayload, getRun } from "./runs.js";

interface Bookmark {
  url: string;
  resources: ResourceKey[];
}

/** Reads a run's SCIM server into its payload, going on from the pages that earlier attempts stored. */
export async function fetchPull(
  database: Database,
  runId: number,
  onProgress: OnProgress,
  signal?: AbortSignal,
): Promise<void> {
  const run = await getRun(database, runId);
  if (!awaitsPayload(run)) return;
  const { config } = await getSource(database, run.tenantId, run.source);
  const { url, groups, pageSize, publicOnly, ...signIn } = config ?? {};
  const bookmarks = await loadBookmarks<Bookmark>(database, runId);
  // The users of two servers must not add up to one complete list.
  if (url === undefined || bookmarks.some((bookmark) => bookmark.url !== url)) {
    throw new InputError(`The url of the source "${run.source}" changed during the pull. Sync it again.`);
  }

  // Loaded here so that a sync of a file does not wait for the HTTP client.
  const { pull } = await import("../../connectors/scim/pull/pull.js");
  const { authOf } = await import("../config/pull.js");
  const resumeFrom = bookmarks.flatMap(({ resources }) => resources);
  const pages = pull({ url, auth: authOf(signIn) }, { groups, pageSize, publicOnly, resumeFrom, signal });

  let position = bookmarks.length;
  let records = resumeFrom.length;
  onProgress({ step: "fetching", records });
  for await (const entries of pages) {
    const resources = entries.filter(isResource).map(({ type, id }) => ({ type, id }));
    const bookmark: Bookmark = { url, resources };
    const page: FetchedPage = { runId, position, bytes: bytesOf(entries), bookmark };
    const end = entries.find(isEnd);
    if (end) await finishFetch(database, page, end.complete.includes("User"));
    else await storePage(database, page);
    position += 1;
    records += resources.length;
    onProgress({ step: "fetching", records });
  }
}

function bytesOf(entries: Entry[]): Buffer {
  return Buffer.from(entries.map(lineOf).join(""));
}
