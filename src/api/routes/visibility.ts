import type { FastifyRequest } from "fastify";
import type { AsOf } from "../../directory/people/as-of.js";
import { withAsOf } from "../../directory/people/as-of.js";
import type { Card } from "../../directory/people/cards.js";
import { requireCard } from "../../directory/people/cards.js";
import type { TimeQuery } from "../../directory/people/moments.js";
import type { Reader } from "../../governance/privacy/sensitive.js";
import type { Visibility } from "../../governance/visibility/visibility.js";
import {
  FULL_SIGHT,
  hasPermission,
  sees,
  visibilityOfEmployee,
} from "../../governance/visibility/visibility.js";
import { PERMISSIONS } from "../../platform/config/graph.js";
import type { Database } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { Problem } from "../problem.js";
import { onlySubjectOf, requireSubject } from "./self.js";

export type Asker = Pick<FastifyRequest, "tenant" | "caller">;

/** What the caller may see of the people. Only an employee's takes any reading. */
export async function visibilityOf(
  database: Database,
  { tenant, caller }: Asker,
  { asOf }: TimeQuery = {},
): Promise<Visibility> {
  const employeeId = onlySubjectOf(caller);
  if (!employeeId) return FULL_SIGHT;
  return withAsOf(database, tenant.id, {}, (present) => {
    refuseFuture(present, asOf);
    return visibilityOfEmployee(present, employeeId);
  });
}

function refuseFuture(present: AsOf, asOf: string | undefined): void {
  if (asOf && present.calendar.parse(asOf) > present.valid)
    throw new Problem(403, "forbidden", "asOf: Only a viewer may read what is dated ahead.");
}

/** For a read about one person, whom an employee may name only if it is themselves. */
export async function withSubject<T>(
  database: Database,
  { tenant, caller }: Asker,
  { worker, ...time }: TimeQuery & { worker: string },
  read: (view: AsOf, person: Card) => Promise<T>,
): Promise<T> {
  const only = onlySubjectOf(caller);
  if (only && time.asOf)
    await withAsOf(database, tenant.id, {}, async (present) => refuseFuture(present, time.asOf));
  return withAsOf(database, tenant.id, time, async (view) =>
    read(view, await requireSubject(view, worker, only)),
  );
}

export async function withVisibility<T>(
  database: Database,
  asker: Asker,
  query: TimeQuery,
  read: (view: AsOf, visibility: Visibility) => Promise<T>,
): Promise<T> {
  const visibility = await visibilityOf(database, asker, query);
  return withAsOf(database, asker.tenant.id, query, (view) => read(view, visibility));
}

/** Anyone out of sight is refused in the same words, whether or not they exist. */
export async function requireSeen(view: AsOf, visibility: Visibility, worker: string): Promise<Card> {
  const person = await requireCard(view, worker).catch((error) => {
    if (!visibility.circle || !(error instanceof InputError)) throw error;
  });
  if (person && sees(visibility, person.personId) && (!visibility.employeeId || person.status !== null))
    return person;
  throw new Problem(
    403,
    "forbidden",
    "You see those up to two levels above and below you, your teams and your projects.",
  );
}

/** By the token, or by a role of the person for whom it stands. No token role gives it, not even admin. */
export async function readerOfRequest(
  database: Database,
  { tenant, caller }: Asker,
  reason?: string,
): Promise<Reader> {
  const { name: actor, personId } = caller;
  const byRole = (id: string): Promise<boolean> =>
    withAsOf(database, tenant.id, {}, (present) => hasPermission(present, id, PERMISSIONS.clearance));
  return {
    actor,
    reason,
    hasClearance: caller.hasClearance || (personId !== null && (await byRole(personId))),
  };
}
