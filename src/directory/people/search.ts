import { selectColumn } from "../../platform/db/database.js";
import { searchPattern } from "../../platform/db/search-pattern.js";
import type { AsOf } from "./as-of.js";
import { isSeen, timesOf } from "./as-of.js";
import { type Card, readCards, readCardsByWorker } from "./cards.js";
import { findMemberships } from "./memberships.js";

export interface Match extends Card {
  isMember: boolean;
}

export interface Search {
  text: string;
  limit: number;
  /** Their UUIDs, if not everyone may be found. */
  among?: ReadonlySet<string>;
}

/**
 * Whoever has the text as their worker id, and then those with each of its words in their name, email or
 * title. Those who have not left come first, and among them those whose name starts so.
 */
export async function searchPeople(view: AsOf, search: Search): Promise<Match[]> {
  const { text, limit, among } = search;
  const ids = await findIds(view, search);
  const cards = await readCards(view, ids);
  const byId = (await readCardsByWorker(view, [text])).filter(({ personId }) => among?.has(personId) ?? true);
  const distinct = new Map(
    [...byId, ...ids.flatMap((id) => cards.get(id) ?? [])].map((card) => [card.personId, card]),
  );
  const memberships = await findMemberships(view, [...distinct.keys()]);
  return [...distinct.values()]
    .slice(0, limit)
    .map((card) => ({ ...card, isMember: memberships.has(card.personId) }));
}

/** It reads the tenant's versions. An index of every three letters would cost a load more than it saves a search. */
function findIds(view: AsOf, { text, limit, among }: Search): Promise<string[]> {
  const patterns = text.normalize("NFC").split(/\s+/).map(searchPattern);
  return selectColumn<string>(
    view.tx,
    `select person_id
     from person_versions as version
     where tenant_id = $3 and ${isSeen("version")} ${among ? "and person_id = any ($7)" : ""}
       and concat_ws(' ', name, email, title) ~ all ($4)
     order by status = 'terminated', name ~ $5 desc nulls last, name, person_id
     limit $6`,
    [...timesOf(view), view.tenantId, patterns, `(^| )${patterns[0]}`, limit, ...(among ? [[...among]] : [])],
  );
}
