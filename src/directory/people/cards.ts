import { shownIdOf } from "../../engine/verify/claim.js";
import { type PersonKey, type PersonValues, sourceOf } from "../../engine/verify/directory.js";
import { selectAll, selectColumn } from "../../platform/db/database.js";
import { loadPersonsByAlias, loadPersonsById } from "../persons/person-store.js";
import { type AsOf, findPerson, isSeen, loadPersons, spellingsOf, timesOf } from "./as-of.js";

/** What it takes to recognise someone. The values are the published ones, so a held newcomer has none. */
export interface Card {
  /** `source:id`, which names them in any route even where a worker id would not. */
  ref: PersonKey;
  personId: string;
  workerId: string;
  source: string;
  name: string | null;
  email: string | null;
  title: string | null;
  department: string | null;
  role: string | null;
  status: PersonValues["status"] | null;
}

type Values = Omit<Card, "ref" | "workerId" | "source">;

/** What lists of people are sorted by. */
export type NameKey = [name: string, personId: string];

/** Sorts after any letter. */
const NO_NAME = "\uFFFD";

/** The first part of that key, as an expression on `person_versions`. */
export const SORTED_NAME = `coalesce(name, '${NO_NAME}') collate "C"`;

export function nameKeyOf({ name, personId }: Card): NameKey {
  return [name ?? NO_NAME, personId];
}

/** By UUID. */
export async function readCards(view: AsOf, ids: string[]): Promise<Map<string, Card>> {
  const stored = await loadPersonsById(view.tx, view.sources, ids);
  const persons = await loadPersons(
    view,
    stored.map(({ alias }) => alias),
  );
  return cardsOf(view, new Map(stored.map(({ id }) => [id, persons.keyOf(id)])));
}

/** By any alias. Those whom no run has admitted are left out. */
export async function readCardsOf(view: AsOf, aliases: readonly PersonKey[]): Promise<Map<PersonKey, Card>> {
  const persons = await loadPersons(view, aliases);
  const known = aliases.filter((alias) => persons.findId(alias));
  const keys = new Map(known.map((alias) => [persons.idOf(alias), persons.identities.personOf(alias)]));
  const cards = await cardsOf(view, keys);
  return new Map(known.map((alias) => [alias, cards.get(persons.idOf(alias)) as Card]));
}

/** Everyone who has one of these worker ids, or is `source:id`. */
export async function readCardsByWorker(view: AsOf, workers: string[]): Promise<Card[]> {
  const spellings = workers.flatMap((worker) => spellingsOf(view, worker));
  const aliases = (await loadPersonsByAlias(view.tx, view.sources, spellings)).map(({ alias }) => alias);
  return [...new Set((await readCardsOf(view, aliases)).values())];
}

async function cardsOf(view: AsOf, keysById: Map<string, PersonKey>): Promise<Map<string, Card>> {
  const rows = await selectAll<Values>(
    view.tx,
    `select id as "personId", name, email, title, department, role, status
     from unnest($4::uuid[]) as id
     left join lateral (
       select *
       from person_versions as version
       where tenant_id = $3 and person_id = id and ${isSeen("version")}
       limit 1
     ) as version on true`,
    [...timesOf(view), view.tenantId, [...keysById.keys()]],
  );
  return new Map(
    rows.map((values) => {
      const ref = keysById.get(values.personId) as PersonKey;
      return [values.personId, { ref, workerId: shownIdOf(ref), source: sourceOf(ref), ...values }];
    }),
  );
}

export async function readCard(view: AsOf, id: string): Promise<Card> {
  return (await readCards(view, [id])).get(id) as Card;
}

/** By worker id, `source:id` or UUID. */
export async function requireCard(view: AsOf, worker: string): Promise<Card> {
  const { key, id } = await findPerson(view, worker);
  return (await cardsOf(view, new Map([[id, key]]))).get(id) as Card;
}

/** Those who have started and have not left. */
export function keepEmployed(view: AsOf, ids: string[]): Promise<string[]> {
  return selectColumn<string>(
    view.tx,
    `select person_id
     from person_versions as version
     where tenant_id = $3 and person_id = any ($4) and status <> 'terminated' and ${isSeen("version")}`,
    [...timesOf(view), view.tenantId, ids],
  );
}

/** `hasAccess`, as a condition on `person_versions`. */
export const HAS_ACCESS = "status in ('active', 'on_leave')";
