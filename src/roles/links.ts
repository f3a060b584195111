import { selectAll, selectTuples } from "../db/database.js";
import { type Card, readCard, readCards } from "../people/cards.js";
import { isSeen, timesOf, type Viewpoint } from "../people/viewpoint.js";
import { compareText } from "../verify/finding.js";
import { type HierarchyRole, roleOf } from "../verify/roles.js";

// Reads of `manages`, which unlike a membership may lead from one SA to another.

export async function findManager(view: Viewpoint, personId: string): Promise<Card | undefined> {
  const [link] = await selectAll<{ id: string }>(
    view.tx,
    `select manager_id as id
     from manages_versions as link
     where tenant_id = $3 and person_id = $4 and ${isSeen("link")}`,
    [...timesOf(view), view.tenantId, personId],
  );
  return link && readCard(view, link.id);
}

/** Those who have not left, by worker id. */
export async function listSubordinates(view: Viewpoint, managers: readonly Card[]): Promise<Card[]> {
  const ids = await selectTuples<[string]>(
    view.tx,
    `select person_id
     from manages_versions as link
     where tenant_id = $3 and manager_id = any ($4) and ${isSeen("link")}`,
    [...timesOf(view), view.tenantId, managers.map(({ personId }) => personId)],
  );
  const cards = [...(await readCards(view, ids.flat())).values()];
  return cards.filter(({ status }) => status !== "terminated").sort(byWorkerId);
}

/** Directly below a manager, and below their assistants. */
export async function listSalesReps(view: Viewpoint, manager: Card): Promise<Card[]> {
  const withRole = (cards: Card[], role: HierarchyRole): Card[] =>
    cards.filter((card) => roleOf(card.role) === role);
  const direct = await listSubordinates(view, [manager]);
  const indirect = await listSubordinates(view, withRole(direct, "ASSISTANT_MANAGER"));
  return withRole([...direct, ...indirect], "SALES_REP").sort(byWorkerId);
}

function byWorkerId(a: Card, b: Card): number {
  return compareText(a.workerId, b.workerId) || compareText(a.personId, b.personId);
}
