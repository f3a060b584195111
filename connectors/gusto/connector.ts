import type { Fetch, Page } from "../fetch.js";
import { type Bookmark, fetchPeople } from "../hris/fetch-people.js";
import type { Settings } from "./kind.js";
import { Gusto, type Place } from "./system.js";

export { listedOn } from "./rows.js";
export { readWebhook } from "./webhook.js";

export async function* fetch(
  settings: Settings,
  fetch: Fetch<Bookmark<Place>>,
): AsyncGenerator<Page<Bookmark<Place>>> {
  yield* fetchPeople(new Gusto(settings, fetch), fetch);
}
