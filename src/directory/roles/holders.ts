import { type HierarchyRole, ROLE_NAMES, roleOf } from "../../engine/verify/roles.js";
import { selectTuples } from "../../platform/db/database.js";
import { type AsOf, isSeen, timesOf } from "../people/as-of.js";

export type RoleHolders = Partial<Record<HierarchyRole, number>>;

/** How many people who have not left have each role of the hierarchy. A role that nobody has is left out. */
export async function countRoleHolders(view: AsOf): Promise<RoleHolders> {
  const spellings = await selectTuples<[string, number]>(
    view.tx,
    `select role, count(*)
     from person_versions as version
     where tenant_id = $3 and role is not null and status <> 'terminated' and ${isSeen("version")}
     group by role`,
    [...timesOf(view), view.tenantId],
  );
  const holders: RoleHolders = {};
  // From the top down.
  for (const role of Object.keys(ROLE_NAMES) as HierarchyRole[]) {
    const own = spellings.filter(([spelling]) => roleOf(spelling) === role);
    if (own.length > 0) holders[role] = own.reduce((sum, [, people]) => sum + people, 0);
  }
  return holders;
}
