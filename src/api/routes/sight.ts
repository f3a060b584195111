import type { FastifyRequest } from "fastify";
import type { Card } from "../../directory/people/cards.js";
import { requireCard } from "../../directory/people/cards.js";
import type { TimeQuery } from "../../directory/people/moments.js";
import type { Viewpoint } from "../../directory/people/viewpoint.js";
import { withViewpoint } from "../../directory/people/viewpoint.js";
import type { Reader } from "../../governance/privacy/sensitive.js";
import type { Sight } from "../../governance/visibility/visibility.js";
import { FULL_SIGHT, hasPermission, sees, sightOfEmployee } from "../../governance/visibility/visibility.js";
import { PERMISSIONS } from "../../platform/config/graph.js";
import type { Database } from "../../platform/db/database.js";
import { InputError } from "../../platform/errors.js";
import { Problem } from "../problem.js";
import { onlySubjectOf, requireSubject } from "./self.js";

export type Asker = Pick<FastifyRequest, "tenant" | "caller">;

/** What the caller may see of the people. Only an employee's takes any reading. */
export async function sightOf(
  database: Database,
  { tenant, caller }: Asker,
  { asOf }: TimeQuery = {},
): Promise<Sight> {
  const employeeId = onlySubjectOf(caller);
  if (!employeeId) return FULL_SIGHT;
  return withViewpoint(database, tenant.id, {}, (present) => {
    refuseFuture(present, asOf);
    return sightOfEmployee(present, employeeId);
  });
}

function refuseFuture(present: Viewpoint, asOf: string | undefined): void {
  if (asOf && present.calendar.parse(asOf) > present.valid)
    throw new Problem(403, "forbidden", "asOf: Only a viewer may read what is dated ahead.");
}

/** For a read about one person, whom an employee may name only if it is themselves. */
export async function withSubject<T>(
  database: Database,
  { tenant, caller }: Asker,
  { worker, ...time }: TimeQuery & { worker: string },
  read: (view: Viewpoint, person: Card) => Promise<T>,
): Promise<T> {
  const only = onlySubjectOf(caller);
  if (only && time.asOf)
    await withViewpoint(database, tenant.id, {}, async (present) => refuseFuture(present, time.asOf));
  return withViewpoint(database, tenant.id, time, async (view) =>
    read(view, await requireSubject(view, worker, only)),
  );
}

export async function withSight<T>(
  database: Database,
  asker: Asker,
  query: TimeQuery,
  read: (view: Viewpoint, sight: Sight) => Promise<T>,
): Promise<T> {
  const sight = await sightOf(database, asker, query);
  return withViewpoint(database, asker.tenant.id, query, (view) => read(view, sight));
}

/** Anyone out of sight is refused in the same words, whether or not they exist. */
export async function requireSeen(view: Viewpoint, sight: Sight, worker: string): Promise<Card> {
  const person = await requireCard(view, worker).catch((error) => {
    if (!sight.circle || !(error instanceof InputError)) throw error;
  });
  if (person && sees(sight, person.personId) && (!sight.employeeId || person.status !== null)) return person;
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
    withViewpoint(database, tenant.id, {}, (present) => hasPermission(present, id, PERMISSIONS.clearance));
  return {
    actor,
    reason,
    hasClearance: caller.hasClearance || (personId !== null && (await byRole(personId))),
  };
}
