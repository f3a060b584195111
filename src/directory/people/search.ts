import { selectColumn } from "../../platform/db/database.js";
import { searchPattern } from "../../platform/db/search-pattern.js";
import type { AsOf } from "./as-of.js";
import { isSeen, timesOf } from "./as-of.js";
import { type Card, readCards, readCardsByWorker } from "./cards.js";
import { findMemberships } from "./memberships.js";
import { gramOfStart, gramsIn, listQueued } from "./search-index.js";

export interface Match extends Card {
  isMember: boolean;
}

export interface Search {
  text: string;
  limit: number;
  /** Their UUIDs, if not everyone may be found. */
  among?: ReadonlySet<string>;
}

/** The order is among so many of those whose name starts so, and as many others. */
const MOST_RANKED = 100;

const FITS = `tenant_id = $3 and ${isSeen("version")} and concat_ws(' ', name, email, title) ~ all ($4)`;
const RANKED = "order by status = 'terminated', name ~ $5 desc nulls last, name, person_id limit $6";
const versionOf = (id: string): string => `lateral (
  select person_id, status, name from person_versions as version where person_id = ${id} and ${FITS} limit 1
) as version`;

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

async function findIds(view: AsOf, { text, limit, among }: Search): Promise<string[]> {
  const { tx, tenantId } = view;
  const words = text.normalize("NFC").split(/\s+/);
  const patterns = words.map(searchPattern);
  async function select(from: string, ...values: unknown[]): Promise<string[]> {
    const common = [...timesOf(view), tenantId, patterns, `(^| )${patterns[0]}`, limit];
    return selectColumn<string>(tx, `select person_id from ${from} ${RANKED}`, [...common, ...values]);
  }
  if (among) return select(`unnest($7::uuid[]) as id, ${versionOf("id")}`, [...among]);

  const scan = (): Promise<string[]> => select(`person_versions as version where ${FITS}`);
  const queued = await listQueued(tx, tenantId);
  if (!queued) return scan();

  const grams = gramsIn(tenantId, words);
  const starting = [gramOfStart(tenantId, words[0] as string), ...grams];
  await tx.query("set local enable_seqscan = off");
  const found = await select(
    `(${indexed("$8")} union ${indexed("$9")} union select version.* from unnest($7::uuid[]) as id, ${versionOf("id")}) as found`,
    queued,
    starting,
    grams.length > 0 ? grams : starting,
  );
  // The index does not know one or two letters from the middle of a word.
  return grams.length > 0 || found.length === limit ? found : scan();
}

function indexed(grams: string): string {
  return `(
    select version.*
    from search_index as entry, ${versionOf("entry.person_id")}
    where grams @> ${grams}::integer[]
    limit ${MOST_RANKED}
  )`;
}
