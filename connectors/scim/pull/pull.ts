import { InputError, NotFoundError } from "../../../src/platform/errors.js";
import { shown } from "../../http/addresses.js";
import type { EndEntry, Entry } from "../journal.js";
import { GROUP, type ResourceType, USER } from "../resource-types.js";
import { Client } from "./client.js";
import { type PullOptions, type ScimServer, type Settings, settingsOf } from "./options.js";
import type { Listing } from "./pass.js";
import { readAll } from "./read-all.js";

/**
 * The journal of a server's users and groups: one array for each page, and a last one with the EndEntry.
 * A pull that fails throws instead, so its journal has no end and nobody can be taken for a leaver.
 */
export async function* pull(server: ScimServer, options: PullOptions = {}): AsyncGenerator<Entry[], void> {
  const settings = settingsOf(options);
  const client = new Client(server, settings);
  const end: EndEntry = { complete: [], notes: [] };
  try {
    conclude(end, USER, yield* readUsers(listingOf(client, settings, USER)));
    if (settings.groups) conclude(end, GROUP, yield* readGroups(listingOf(client, settings, GROUP)));
  } finally {
    await client.close();
  }
  yield [end];
}

function listingOf(client: Client, settings: Settings, type: ResourceType): Listing {
  const earlier = settings.resumeFrom.filter((entry) => entry.type === type.name);
  return { client, settings, type, given: new Set(earlier.map(({ id }) => id)) };
}

async function* readUsers(listing: Listing): AsyncGenerator<Entry[], string | undefined> {
  const doubt = yield* readAll(listing);
  if (listing.given.size > 0) return doubt;
  throw new InputError(
    `${shown(listing.client.urlOf(USER))} gave no users${doubt ? `: ${doubt}` : ""}. ` +
      "Check the address, and that the credentials may read users.",
  );
}

async function* readGroups(listing: Listing): AsyncGenerator<Entry[], string | undefined> {
  try {
    return yield* readAll(listing);
  } catch (error) {
    if (error instanceof NotFoundError) return "the server does not offer them";
    throw error;
  }
}

function conclude(end: EndEntry, type: ResourceType, doubt: string | undefined): void {
  if (doubt === undefined) end.complete.push(type.name);
  else end.notes.push(`${type.endpoint} may be missing, so none is removed for being absent: ${doubt}.`);
}
