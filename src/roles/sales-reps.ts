import type { Card } from "../people/cards.js";
import { byWorkerId, listSubordinates } from "../people/managers.js";
import type { Viewpoint } from "../people/viewpoint.js";
import { type HierarchyRole, roleOf } from "../verify/roles.js";

/** Directly below a manager, and below their assistants. */
export async function listSalesReps(view: Viewpoint, manager: Card): Promise<Card[]> {
  const withRole = (cards: Card[], role: HierarchyRole): Card[] =>
    cards.filter((card) => roleOf(card.role) === role);
  const direct = await listSubordinates(view, [manager]);
  const indirect = await listSubordinates(view, withRole(direct, "ASSISTANT_MANAGER"));
  return withRole([...direct, ...indirect], "SALES_REP").sort(byWorkerId);
}
