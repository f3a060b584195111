import { type AsOf, isSeen, timesOf } from "../../directory/people/as-of.js";
import { type Card, readCards } from "../../directory/people/cards.js";
import { findMemberships } from "../../directory/people/memberships.js";
import { columnOf } from "../../directory/persons/tables.js";
import { PERSON_FIELDS } from "../../engine/verify/directory.js";
import { selectAll } from "../../platform/db/database.js";

/** What is published of a member. */
export interface LastGood {
  values: Record<(typeof PERSON_FIELDS)[number], string | number | null>;
  sa: string;
  manager: Card | null;
}

/** By UUID. Someone who is not in the tree has nothing to fall back to, and is left out. */
export async function readLastGood(view: AsOf, people: Card[]): Promise<Map<string, LastGood>> {
  const memberships = await findMemberships(
    view,
    people.map(({ personId }) => personId),
  );
  const managers = await readCards(
    view,
    [...memberships.values()].flatMap(({ managerId }) => managerId ?? []),
  );
  const rows = await selectAll<LastGood["values"] & { id: string }>(
    view.tx,
    `select person_id as id, ${PERSON_FIELDS.map((field) => `${columnOf(field)} as "${field}"`).join(", ")}
     from person_versions as version
     where tenant_id = $3 and person_id = any ($4) and ${isSeen("version")}`,
    [...timesOf(view), view.tenantId, [...memberships.keys()]],
  );
  return new Map(
    rows.map(({ id, ...values }) => {
      const { sa = "", managerId } = memberships.get(id) ?? {};
      return [id, { values, sa, manager: managers.get(managerId ?? "") ?? null }];
    }),
  );
}
