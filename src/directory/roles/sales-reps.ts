import { type HierarchyRole, roleOf } from "../../engine/verify/roles.js";
import type { AsOf } from "../people/as-of.js";
import type { Card } from "../people/cards.js";
import { listLinkedTo, presentAmong } from "../people/managers.js";

/** Directly below a manager, and below their assistants, one who has left too. */
export async function listSalesReps(view: AsOf, manager: Card): Promise<Card[]> {
  let reps: Card[] = [];
  for (let parents = [manager]; parents.length > 0; ) {
    const children = await listLinkedTo(view, parents);
    reps = reps.concat(withRole(children, "SALES_REP"));
    parents = withRole(children, "ASSISTANT_MANAGER");
  }
  return presentAmong(reps);
}

function withRole(cards: Card[], role: HierarchyRole): Card[] {
  return cards.filter((card) => roleOf(card.role) === role);
}
