// A search by what is encrypted. SQL finds the candidates, and they are decrypted and compared here.

import type { Attribute, Path } from "../../../connectors/scim/attribute.js";
import {
  comparable,
  compareText,
  conditionsOf,
  type Filter,
  matches,
  valueAt,
} from "../../../connectors/scim/filter.js";
import { asList, type JsonObject, memberOf } from "../../../connectors/scim/json.js";
import { type Queryable, selectAll } from "../../platform/db/database.js";
import { decryptDocument } from "../../platform/keys/scim.js";
import { type Bind, FilterSql, type Selection } from "./filter-sql.js";
import type { Store } from "./resource.js";

const ROWS_AT_ONCE = 1000;

interface Match {
  id: string;
  position: number;
  key: string | null;
}

interface Candidate extends Omit<Match, "key"> {
  encrypted: Buffer;
  /** The answer to each part of the filter that SQL can decide. */
  answers: (boolean | null)[];
  key: string | Date | null;
}

type Test = (document: JsonObject, answers: Candidate["answers"]) => boolean;

/** The ids of all that match, in the order of the answer. As in SQL, no value sorts after any value. */
export async function scanStored(
  db: Queryable,
  store: Store,
  selections: Selection[],
  descending: boolean,
): Promise<string[]> {
  const found: Match[] = [];
  for (const selection of selections) {
    for await (const match of matchesOf(db, store, selection)) found.push(match);
  }
  const byKey = ({ key: a }: Match, { key: b }: Match): number =>
    a === null || b === null ? Number(a === null) - Number(b === null) : compareText(a, b);
  found.sort((a, b) => (descending ? byKey(b, a) : byKey(a, b)) || a.position - b.position);
  return found.map(({ id }) => id);
}

async function* matchesOf(db: Queryable, store: Store, selection: Selection): AsyncGenerator<Match> {
  const { type, filter, sortBy } = selection;
  const values: unknown[] = [];
  const bind: Bind = (value) => `$${values.push(value)}`;
  const sql = new FilterSql(type, bind);
  const questions: string[] = [];
  const test = testOf(filter, sql, questions);
  const isSortedHere = sortBy !== undefined && !sql.hasColumn(sortBy);
  const terms = sql.termsOf(store.keys, filter);
  const conditions = [
    `r.source_id = ${bind(store.sourceId)} and r.type = '${type.name}'`,
    ...conditionsOf(filter).flatMap((one) => (sql.canDecide(one) ? sql.condition(one) : [])),
    // In a query of its own, or with no statistics the planner would prefer any index that has the source.
    ...(terms.length > 0
      ? [`r.id = any (array(select id from scim_resources where terms && ${bind(terms)}::bigint[]))`]
      : []),
  ];
  const select = `
    select r.id, r.position, r.encrypted, array[${questions.join(", ")}]::boolean[] as answers,
           ${sortBy && !isSortedHere ? sql.sortKey(sortBy) : "null"} as key
    from scim_resources r
    where ${conditions.join(" and ")}`;

  // A bound of 0 or more opens the index of lists, which a look-up must not be drawn to.
  let after = terms.length > 0 || sql.isLookUp(filter) ? -1 : 0;
  for (;;) {
    const candidates = await selectAll<Candidate>(
      db,
      `${select} and r.position > $${values.length + 1} order by r.position limit ${ROWS_AT_ONCE}`,
      [...values, after],
    );
    for (const { id, position, encrypted, answers, key } of candidates) {
      after = position;
      const document = decryptDocument(store.keys, id, encrypted);
      if (!test(document, answers)) continue;
      const stored = key instanceof Date ? key.toISOString() : key;
      yield { id, position, key: isSortedHere ? sortKeyOf(document, sortBy) : stored };
    }
    if (candidates.length < ROWS_AT_ONCE) return;
  }
}

/** Adds the parts that SQL can decide to `questions`. */
function testOf(filter: Filter, sql: FilterSql, questions: string[]): Test {
  if (sql.canDecide(filter)) {
    const index = questions.push(sql.condition(filter)) - 1;
    return (_, answers) => answers[index] === true;
  }
  if (filter.kind === "compare" || filter.kind === "some") return (document) => matches(filter, document);
  if (filter.kind === "not") {
    const test = testOf(filter.part, sql, questions);
    return (...candidate) => !test(...candidate);
  }
  const tests = filter.parts.map((part) => testOf(part, sql, questions));
  const join = filter.kind === "and" ? "every" : "some";
  return (...candidate) => tests[join]((test) => test(...candidate));
}

/** A list sorts by its primary entry, or else by its first. */
function sortKeyOf(document: JsonObject, path: Path): string | null {
  const entries = asList(valueAt(document, path.slice(0, 1)));
  const entry = entries.find((one) => memberOf(one, "primary") === true) ?? entries[0];
  const value = valueAt(entry, path.slice(1));
  return value === undefined ? null : comparable(path.at(-1) as Attribute, value);
}
