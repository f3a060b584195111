import { selectTuples } from "../db/database.js";
import { searchPattern } from "../db/search-pattern.js";
import { type Card, readCards, readCardsByWorker } from "./cards.js";
import { findSeats } from "./seats.js";
import { isSeen, timesOf, type Viewpoint } from "./viewpoint.js";

export interface Match extends Card {
  isMember: boolean;
}

/**
 * Whoever has the text as their worker id, and then those with each of its words in their name, email or
 * title. Those who have not left come first, and among them those whose name starts so.
 */
export async function searchPeople(view: Viewpoint, text: string, limit: number): Promise<Match[]> {
  const words = text.split(/\s+/).map(searchPattern);
  const rows = await selectTuples<[string]>(
    view.tx,
    `select person_id
     from person_versions as version
     where tenant_id = $3 and ${isSeen("version")} and concat_ws(' ', name, email, title) ~ all ($4)
     order by status = 'terminated', name ~ $5 desc nulls last, name, person_id
     limit $6`,
    [...timesOf(view), view.tenantId, words, `(^| )${words[0]}`, limit],
  );
  const cards = await readCards(view, rows.flat());
  const found = [...(await readCardsByWorker(view, [text])), ...rows.flatMap(([id]) => cards.get(id) ?? [])];
  const distinct = new Map(found.map((card) => [card.personId, card]));
  const seats = await findSeats(view, [...distinct.keys()]);
  return [...distinct.values()]
    .slice(0, limit)
    .map((card) => ({ ...card, isMember: seats.has(card.personId) }));
}
