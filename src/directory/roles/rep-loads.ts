import { type HierarchyRole, type RoleRules, roleOf, ruleBetween } from "../../engine/verify/roles.js";
import { selectAll } from "../../platform/db/database.js";
import { groupBy } from "../../platform/lists.js";
import { type AsOf, isSeen, timesOf } from "../people/as-of.js";

interface Holder {
  id: string;
  role: string;
  managerId: string | null;
  /** Where they are at home and have access. */
  saId: number | null;
  isRoot: boolean;
}

/** How many sales reps each parent has, and so where the next one goes. */
export class RepLoads {
  readonly #withRole: Map<HierarchyRole, Holder[]>;
  readonly #assistants: Map<string, Holder[]>;
  readonly #loads = new Map<string | null, number>();

  private constructor(
    holders: Holder[],
    private readonly rules: RoleRules,
  ) {
    this.#withRole = groupBy(holders, ({ role }) => roleOf(role));
    this.#assistants = groupBy(this.#all("ASSISTANT_MANAGER"), ({ managerId }) => managerId ?? undefined);
    for (const { managerId } of this.#all("SALES_REP")) this.#count(managerId);
  }

  static async read(view: AsOf, rules: RoleRules): Promise<RepLoads> {
    const holders = await selectAll<Holder>(
      view.tx,
      `select version.person_id as id, role, link.manager_id as "managerId",
              case when not membership.suspended then membership.sa_id end as "saId", coalesce(membership.is_root, false) as "isRoot"
       from person_versions as version
       left join lateral (
         select manager_id
         from manages_versions as link
         where tenant_id = $3 and person_id = version.person_id and ${isSeen("link")}
         limit 1
       ) as link on true
       left join lateral (
         select sa_id, suspended, manager_id is null as is_root
         from membership_versions as membership
         where sa_id = any (array(select id from accounts where tenant_id = $3))
           and person_id = version.person_id and home and ${isSeen("membership")}
         limit 1
       ) as membership on true
       where version.tenant_id = $3 and role is not null and status <> 'terminated' and ${isSeen("version")}
       order by version.person_id`,
      [...timesOf(view), view.tenantId],
    );
    return new RepLoads(holders, rules);
  }

  /** The reps who have no parent. */
  get unplaced(): string[] {
    return this.#all("SALES_REP").flatMap(({ id, managerId, isRoot }) => (managerId || isRoot ? [] : id));
  }

  /**
   * Gives a parent in the SA for one more rep, and counts the rep there: under the manager named, or else
   * under the one with the fewest. Undefined if nobody has room.
   */
  place(saId: number | undefined, managerId?: string): string | undefined {
    const managers = this.#all("MANAGER").filter(
      (one) => one.saId === saId && one.id === (managerId ?? one.id),
    );
    const parent = this.#leastLoaded(managers, (one) => this.#loadOfTeam(one))
      .map((manager) => this.#parentUnder(manager))
      .find(Boolean);
    if (parent) this.#count(parent.id);
    return parent?.id;
  }

  /** Their least loaded assistant with room, or else they themselves. */
  #parentUnder(manager: Holder): Holder | undefined {
    const { rules } = this;
    const usesAssistants =
      rules.enabledRoles.ASSISTANT_MANAGER && ruleBetween(rules, "ASSISTANT_MANAGER", "SALES_REP");
    const assistants = (usesAssistants ? (this.#assistants.get(manager.id) ?? []) : []).filter(
      ({ saId }) => saId === manager.saId,
    );
    const inTurn = [...this.#leastLoaded(assistants, ({ id }) => this.#loadOf(id)), manager];
    return inTurn.find(
      ({ id }) => this.#loadOf(id) < (rules.limits.repsPerParent ?? Number.POSITIVE_INFINITY),
    );
  }

  /** Ties go to whoever has been known longest, as the holders are in that order. */
  #leastLoaded(holders: Holder[], loadOf: (holder: Holder) => number): Holder[] {
    return holders.toSorted((a, b) => loadOf(a) - loadOf(b));
  }

  #loadOfTeam({ id }: Holder): number {
    return (this.#assistants.get(id) ?? []).reduce(
      (sum, one) => sum + this.#loadOf(one.id),
      this.#loadOf(id),
    );
  }

  #loadOf(id: string | null): number {
    return this.#loads.get(id) ?? 0;
  }

  #count(parentId: string | null): void {
    this.#loads.set(parentId, this.#loadOf(parentId) + 1);
  }

  #all(role: HierarchyRole): Holder[] {
    return this.#withRole.get(role) ?? [];
  }
}
