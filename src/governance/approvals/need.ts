import { type AsOf, TEAM_TIME, timesOf } from "../../directory/people/as-of.js";
import type { Card } from "../../directory/people/cards.js";
import { findManager } from "../../directory/people/managers.js";
import { findMembership } from "../../directory/people/memberships.js";
import { loadPresentRules } from "../../directory/roles/settings.js";
import { isPermitted, roleOf, ruleBetween } from "../../engine/verify/roles.js";
import { selectAll } from "../../platform/db/database.js";

/** By the rule between their role and their manager's. A link that breaks the rules is no way around one. */
export async function needsApproval(view: AsOf, person: Card): Promise<boolean> {
  const role = roleOf(person.role);
  if (!role) return false;
  const rules = await loadPresentRules(view.tx, view.tenantId, view.valid);
  const manager = await findManager(view, person.personId);
  const parent = roleOf(manager?.role);
  if (isPermitted(rules, parent, role)) return ruleBetween(rules, parent, role)?.requiresApproval ?? false;
  const isAsked = rules.rules.some((rule) => rule.isEnabled && rule.child === role && rule.requiresApproval);
  // Nobody could approve for the head of the whole tree.
  return isAsked && (manager !== undefined || !(await isHead(view, person)));
}

async function isHead(view: AsOf, { personId }: Card): Promise<boolean> {
  return (await findMembership(view, personId))?.managerId === null;
}

/** Whether they need no approval to reach a resource, or have one that a manager gave in this employment. */
export async function isApprovedFor(view: AsOf, person: Card, resource: string): Promise<boolean> {
  if (!(await needsApproval(view, person))) return true;
  const given = await selectAll(
    view.tx,
    `select
     from unnest(aliases_of($4)) as alias (id)
     join approvals on requester_id = alias.id
     where resource = $5 and status in ('APPROVED', 'REVOKED') and decided_by is not null
       and tstzrange(decided_at, revoked_at) @> ${TEAM_TIME}
       and not has_left_since($3, requester_id, submitted_at, $1, $2)`,
    [...timesOf(view), view.tenantId, person.personId, resource],
  );
  return given.length > 0;
}
