import { readGraph } from "../../directory/graph/read.js";
import type { GraphRecord } from "../../directory/graph/record.js";
import { bySubject, textIn } from "../../directory/graph/record.js";
import type { AsOf } from "../../directory/people/as-of.js";
import { isSeen, timesOf } from "../../directory/people/as-of.js";
import type { Card } from "../../directory/people/cards.js";
import { hasAccess, SYSTEM_SOURCE } from "../../engine/verify/directory.js";
import { selectAll } from "../../platform/db/database.js";
import { inForce } from "../../platform/db/instants.js";

export interface Routing {
  /** Null if there is nobody. */
  approverId: string | null;
  /** They, and all whom it has passed on its way to them. */
  deciders: string[];
  /** All on whom that turns. */
  watched: string[];
  canEscalate: boolean;
}

/** Whom something is first sent to, and who is to have it if they cannot. */
export interface Addressee {
  id: string | undefined;
  alternateId?: string;
}

interface Standing {
  status: Card["status"];
  /** Of a leaver, the last that they had. */
  managerId: string | null;
  alternateId?: string;
}

/** Finds who is to decide something about a person. It is never that person, on any way. */
export class Router {
  readonly #known = new Map<string, Standing>();

  constructor(readonly view: AsOf) {}

  async managerOf(personId: string): Promise<Addressee> {
    return { id: (await this.standingOf(personId)).managerId ?? undefined };
  }

  /** It goes up the org from the first addressee, past whoever cannot take it, and one step for each escalation. */
  async route(subjectId: string, first: Addressee, escalations = 0): Promise<Routing> {
    const [addressees, deciders, watched] = [new Set<string>(), new Set<string>(), new Set([subjectId])];
    const climbed = new Set<string>();
    let canEscalate = false;

    for (let id = first.id; id && !climbed.has(id) && !canEscalate; id = (await this.managerOf(id)).id) {
      climbed.add(id);
      const standing = await this.standingOf(id);
      const alternates = [id === first.id ? first.alternateId : undefined, standing.alternateId];
      const candidates = [id, ...alternates.flatMap((one) => one ?? [])];
      for (const candidate of candidates) watched.add(candidate);
      const addressee = await this.firstAtHand(candidates.filter((one) => one !== subjectId));

      if (addressees.size > escalations) {
        canEscalate = addressee !== undefined && !addressees.has(addressee);
        continue;
      }
      // Someone on leave is not asked, but may answer.
      if (id !== subjectId && hasAccess(standing)) deciders.add(id);
      if (addressee) addressees.add(addressee);
    }

    const approverId = [...addressees].at(-1) ?? [...deciders][0] ?? null;
    return {
      approverId,
      deciders: [...new Set([...deciders, ...addressees])],
      watched: [...watched],
      canEscalate,
    };
  }

  async firstAtHand(candidates: string[]): Promise<string | undefined> {
    for (const id of candidates) {
      if ((await this.standingOf(id)).status === "active") return id;
    }
    return undefined;
  }

  async standingOf(personId: string): Promise<Standing> {
    if (!this.#known.has(personId)) await this.#load([personId]);
    return this.#known.get(personId) as Standing;
  }

  /** Reads these people and those above them a level at a time, which spares a query for each. */
  async prepare(people: readonly string[]): Promise<void> {
    for (let ids = people; ids.length > 0; ) {
      const unknown = [...new Set(ids)].filter((id) => !this.#known.has(id));
      await this.#load(unknown);
      ids = unknown.flatMap((id) => this.#known.get(id)?.managerId ?? []);
    }
  }

  async #load(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    const { view } = this;
    const rows = await selectAll<Standing & { id: string }>(view.tx, STANDINGS, [
      ...timesOf(view),
      view.tenantId,
      ids,
    ]);
    const away = rows.filter(({ status }) => status === "on_leave").map(({ id }) => id);
    const alternates = bySubject(
      away.length > 0 ? await readGraph(view, "alternate", { subjects: away }) : [],
    );
    for (const { id, ...standing } of rows) {
      this.#known.set(id, { ...standing, alternateId: textIn(alternates.get(id), "alternate") });
    }
  }
}

/** "Unmapped Manager" has no status here, because it can answer nothing. */
const STANDINGS = `
  select persons.id, version.status, link.manager_id as "managerId"
  from persons
  left join lateral (
    select status
    from person_versions as version
    where tenant_id = $3 and person_id = persons.id and ${isSeen("version")}
      and (select name from sources where id = persons.source_id) <> '${SYSTEM_SOURCE}'
    limit 1
  ) as version on true
  left join lateral (
    select manager_id
    from manages_versions as link
    where tenant_id = $3 and person_id = persons.id and ${inForce("link")} and valid_from <= $1
      and (version.status = 'terminated' or valid_to is null or valid_to > $1)
    order by valid_from desc
    limit 1
  ) as link on true
  where persons.id = any ($4)`;

/** The owner of a role or a team. */
export function ownerOf(record: GraphRecord | undefined): Addressee {
  return { id: textIn(record, "owner"), alternateId: textIn(record, "alternate") };
}
