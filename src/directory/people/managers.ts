// Reads of `manages`, which unlike a membership may lead from one SA to another.

import { selectAll, selectColumn } from "../../platform/db/database.js";
import { compareText } from "../../platform/lists.js";
import type { AsOf } from "./as-of.js";
import { isSeen, timesOf } from "./as-of.js";
import type { Card } from "./cards.js";
import { readCard, readCards } from "./cards.js";

export async function findManager(view: AsOf, personId: string): Promise<Card | undefined> {
  const [link] = await selectAll<{ id: string }>(
    view.tx,
    `select manager_id as id
     from manages_versions as link
     where tenant_id = $3 and person_id = $4 and ${isSeen("link")}`,
    [...timesOf(view), view.tenantId, personId],
  );
  return link && readCard(view, link.id);
}

export async function listSubordinates(view: AsOf, managers: readonly Card[]): Promise<Card[]> {
  return presentAmong(await listLinkedTo(view, managers));
}

/** With the leavers whom others still hang from. */
export async function listLinkedTo(view: AsOf, managers: readonly Card[]): Promise<Card[]> {
  const ids = await selectColumn<string>(
    view.tx,
    `select person_id
     from manages_versions as link
     where tenant_id = $3 and manager_id = any ($4) and ${isSeen("link")}`,
    [...timesOf(view), view.tenantId, managers.map(({ personId }) => personId)],
  );
  return [...(await readCards(view, ids)).values()];
}

/** Those who have not left, by worker id. */
export function presentAmong(cards: readonly Card[]): Card[] {
  return cards.filter(({ status }) => status !== "terminated").sort(byWorkerId);
}

function byWorkerId(a: Card, b: Card): number {
  return compareText(a.workerId, b.workerId) || compareText(a.personId, b.personId);
}
