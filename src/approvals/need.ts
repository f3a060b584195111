import { selectAll } from "../db/database.js";
import type { Card } from "../people/cards.js";
import { timesOf, type Viewpoint } from "../people/viewpoint.js";
import { findManager } from "../roles/links.js";
import { loadPresentRules } from "../roles/settings.js";
import { roleOf, ruleBetween } from "../verify/roles.js";

/** The person's manager, if the rule between their two roles asks for approval. */
export async function findNeededApprover(view: Viewpoint, person: Card): Promise<Card | undefined> {
  const role = roleOf(person.role);
  const manager = role && (await findManager(view, person.personId));
  if (!manager) return undefined;
  const rules = await loadPresentRules(view.tx, view.tenantId, view.valid);
  return ruleBetween(rules, roleOf(manager.role), role)?.requiresApproval ? manager : undefined;
}

/** Whether they need no approval to reach a resource, or have one that a manager gave in this employment. */
export async function isApprovedFor(view: Viewpoint, person: Card, resource: string): Promise<boolean> {
  if (!(await findNeededApprover(view, person))) return true;
  const given = await selectAll(
    view.tx,
    `select
     from unnest(aliases_of($4)) as alias (id)
     join approvals on requester_id = alias.id
     where resource = $5 and status in ('APPROVED', 'REVOKED') and decided_by is not null
       and tstzrange(decided_at, revoked_at) @> least($1::timestamptz, $2::timestamptz)
       and not has_left_since($3, requester_id, submitted_at, $1, $2)`,
    [...timesOf(view), view.tenantId, person.personId, resource],
  );
  return given.length > 0;
}
