import { InputError } from "../../../src/platform/errors.js";
import { shown } from "../../http/addresses.js";
import type { Entry } from "../journal.js";
import type { ResourceType } from "../resource-types.js";
import type { Client } from "./client.js";
import type { Settings } from "./options.js";
import type { Page } from "./page.js";

/** The reading of one type, over all its passes. */
export interface Listing {
  client: Client;
  settings: Settings;
  type: ResourceType;
  /** The ids that are in the journal already. */
  given: Set<string>;
}

/** One walk through a list. */
export interface Pass {
  seen: Set<string>;
  /** Why the pass does not add up to the server's total. */
  doubt?: string;
  /** One reply held everything, so nothing can have moved between pages. */
  inOneReply?: boolean;
}

/** Walks on from the ids in `seen` until they reach the total or a page adds none. */
export async function* readPass(listing: Listing, seen: Set<string>): AsyncGenerator<Entry[], Pass> {
  let inOneReply = false;
  while (true) {
    const before = seen.size;
    // Counting distinct ids also suits servers that ignore paging or start again at the first record.
    const page = await listing.client.page(listing.type, before + 1);
    for (const { id } of page.resources) seen.add(id);
    yield newEntries(listing, page);

    if (seen.size === before) {
      const isEmptyList = before === 0 && page.total === 0 && page.unidentified === 0;
      if (inOneReply || isEmptyList) return { seen, inOneReply: true };
      // Even if the total now agrees: a gateway that has lost its cursor feigns a clean end.
      return { seen, doubt: doubtOf(page, seen.size) };
    }
    const addsUp = seen.size === page.total && page.unidentified === 0;
    inOneReply = addsUp && before === 0;
    // Some servers give the page's length as the total, so a first page is followed by one more.
    const mayGoOn = inOneReply && seen.size <= listing.settings.pageSize;
    if (addsUp && !mayGoOn) return { seen, inOneReply };
  }
}

function newEntries({ client, settings, type, given }: Listing, page: Page): Entry[] {
  const entries: Entry[] = [page.entry];
  for (const resource of page.resources) {
    if (!given.has(resource.id)) entries.push(resource);
    given.add(resource.id);
  }
  if (given.size > settings.maxResources) {
    throw new InputError(
      `${shown(client.urlOf(type))} gave more than ${settings.maxResources} resources. ` +
        "That is the most that a pull reads. Check that their ids stay the same between requests.",
    );
  }
  return entries;
}

function doubtOf({ total, unidentified }: Page, count: number): string {
  if (unidentified > 0) return `the server lists ${unidentified} or more without a usable id`;
  if (total === undefined) return "the server gives no totalResults";
  if (total > count) return `the server gave ${count} of ${total}`;
  return `the server stopped after ${count}, before the end that it had announced`;
}
