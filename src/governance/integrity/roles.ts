import { loadRoleSchedule } from "../../directory/roles/settings.js";
import {
  type HierarchyRole,
  isOwner,
  isPermitted,
  isRoleEnabled,
  requiredParents,
  roleOf,
} from "../../engine/verify/roles.js";
import { selectAll, selectOne, type Transaction } from "../../platform/db/database.js";
import { timestampOf } from "../../platform/db/instants.js";
import { groupBy } from "../../platform/lists.js";
import type { Instant } from "../../platform/time/instant.js";
import { valueAt } from "../../platform/time/schedule.js";
import { listFindings, URGENCY } from "../../quarantine/findings.js";

interface Holder {
  workerId: string;
  role: string;
  managerId: string | null;
  managerRole: string | null;
  /** Both they and their manager are at home in an SA. */
  isLinked: boolean;
  isMember: boolean;
  /** An error names them, or freezes their SA. */
  isReported: boolean;
}

/** The members whose published link breaks a role rule with no finding to say so, as of the last verdict. */
export async function findUnreportedRoleFaults(tx: Transaction, tenantId: number): Promise<string[]> {
  const { at, isDue } = await selectOne<{ at: Instant; isDue: boolean }>(
    tx,
    `select instant_of(coalesce(settled_at, '-infinity')) as at, next_change_at <= now() as "isDue"
     from tenants
     where id = $1`,
    [tenantId],
  );
  const rules = valueAt(await loadRoleSchedule(tx, tenantId), at);
  // The findings may be waiting for a timer.
  if (!rules || isDue) return [];

  const holders = await loadHolders(tx, tenantId, at);
  const hasOwner = holders.some(({ role }) => isOwner(role));
  const members = groupBy(holders, ({ role, isMember }) => (isMember ? roleOf(role) : undefined));
  const wronglyLinked = [...members].flatMap(([role, own]) => {
    const isBound = requiredParents(rules, role, hasOwner).length > 0;
    const isWrong = ({ managerRole }: Holder): boolean =>
      !isRoleEnabled(rules, role) || (isBound && !isPermitted(rules, roleOf(managerRole), role));
    return own.filter((holder) => holder.isLinked && !holder.isReported && isWrong(holder));
  });

  const { managers, assistantsPerManager, repsPerParent } = rules.limits;
  const teamsOf = (role: HierarchyRole): Holder[][] => [
    ...groupBy(members.get(role) ?? [], ({ managerId }) => managerId ?? undefined).values(),
  ];
  const overLimit = (groups: Holder[][], limit: number | null): Holder[] =>
    groups.filter((group) => limit !== null && group.length > limit).flat();
  const tooMany = [
    ...overLimit([members.get("MANAGER") ?? []], managers),
    ...overLimit(teamsOf("ASSISTANT_MANAGER"), assistantsPerManager),
    ...overLimit(teamsOf("SALES_REP"), repsPerParent),
  ];
  const untold = tooMany.length > 0 && !(await hasLimitFinding(tx, tenantId)) ? tooMany : [];
  return [...new Set([...wronglyLinked, ...untold].map(({ workerId }) => workerId))].sort();
}

function loadHolders(tx: Transaction, tenantId: number, at: Instant): Promise<Holder[]> {
  const isPresent =
    "tenant_id = $1 and recorded_to is null and tstzrange(valid_from, valid_to) @> $2::timestamptz";
  return selectAll<Holder>(
    tx,
    `with person as materialized (
       select person_id, role, status from person_versions where ${isPresent}
     ),
     home as materialized (
       select person_id from membership_versions where home and ${isPresent}
     ),
     reported as (
       select person_of(persons.id) as person_id
       from findings
       cross join jsonb_array_elements_text(details -> 'workers') as worker
       join sources on sources.tenant_id = $1 and sources.name = split_part(worker, ':', 1)
       join persons on persons.source_id = sources.id and persons.worker_id = substr(worker, length(sources.name) + 2)
       where findings.tenant_id = $1 and state <> 'closed' and urgency = ${URGENCY.error}
     )
     select worker_id as "workerId", person.role, link.manager_id as "managerId", manager.role as "managerRole",
            person.person_id in (select * from home) as "isMember",
            coalesce(link.manager_id in (select * from home), false) as "isLinked",
            person.person_id in (select * from reported) or exists (
              select from findings where tenant_id = $1 and state <> 'closed' and code = 'no_root'
            ) as "isReported"
     from person
     join persons on persons.id = person.person_id
     left join (select * from manages_versions where ${isPresent}) as link on link.person_id = person.person_id
     left join person as manager on manager.person_id = link.manager_id
     where person.role is not null and person.status <> 'terminated'`,
    [tenantId, timestampOf(at)],
  );
}

async function hasLimitFinding(tx: Transaction, tenantId: number): Promise<boolean> {
  const findings = await listFindings(tx, tenantId, ["open", "dismissed"]);
  return findings.some(({ code, subject }) => code === "role_rule" && subject.startsWith("limit "));
}
