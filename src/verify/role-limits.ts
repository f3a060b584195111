import { groupBy } from "../lists.js";
import { labelOf, plural } from "../wording.js";
import { createFinding, type Finding } from "./finding.js";
import { roleOfWorker } from "./role-links.js";
import { type HierarchyRole, ROLE_NAMES, type RoleLimits } from "./roles.js";
import type { BlockerOf } from "./waiting.js";
import { hasNewLink, holdLink, inKeyOrder, keysOf, nameSome, type Worker } from "./worker.js";

/** Those who count against one limit. */
interface Quota {
  subject: string;
  limit: number;
  people: Worker[];
  /** Whether holding their link would take them out of the count. */
  isAdded(worker: Worker): boolean;
  /** Such as "Ana Ruiz (31) may have 5 sales reps". */
  rule: string;
}

/** Admits new links while there is room, in the order of their keys, and holds the rest. */
export class LimitKeeper {
  readonly #held = new Map<string, { finding: Finding; people: Worker[] }>();

  constructor(
    private readonly holders: readonly Worker[],
    private readonly limits: RoleLimits,
  ) {}

  /** Gives whether it held any. One who falls back counts against their old manager's limit again. */
  holdExcess(blockerOf: BlockerOf): boolean {
    let hasHeld = false;
    for (const quota of this.#exceeded(blockerOf)) {
      const added = inKeyOrder(quota.people.filter(quota.isAdded));
      const room = Math.max(0, quota.limit - (quota.people.length - added.length));
      if (added.length === 0) continue;
      this.#hold(quota, added.slice(room));
      hasHeld = true;
    }
    return hasHeld;
  }

  /** Where links that stand pass a limit, there is nothing to hold, and its finding names them all. */
  findings(blockerOf: BlockerOf): Finding[] {
    const standing = this.#exceeded(blockerOf)
      .filter(({ subject }) => !this.#held.has(subject))
      .map(({ subject, rule, people }) =>
        limitFinding(subject, people, `${rule}, but has ${people.length}: ${nameSome(people)}.`),
      );
    return [...this.#held.values()].map(({ finding }) => finding).concat(standing);
  }

  #hold({ subject, rule }: Quota, excess: Worker[]): void {
    const earlier = this.#held.get(subject);
    const people = excess.concat(earlier?.people ?? []);
    const worded = limitFinding(subject, people, `${rule}, so there is no room for ${nameSome(people)}.`);
    // Those who were held in an earlier round point to the finding as it is.
    const finding = Object.assign(earlier?.finding ?? worded, worded);
    this.#held.set(subject, { finding, people });
    for (const worker of excess) holdLink(worker, finding);
  }

  #exceeded(blockerOf: BlockerOf): Quota[] {
    const { managers, assistantsPerManager, repsPerParent } = this.limits;
    const withRole = groupBy(this.holders, (worker) =>
      blockerOf(worker) ? undefined : roleOfWorker(worker),
    );
    return [
      ...quotaOfManagers(withRole.get("MANAGER") ?? [], managers),
      ...quotasByParent(withRole.get("ASSISTANT_MANAGER") ?? [], "ASSISTANT_MANAGER", assistantsPerManager),
      ...quotasByParent(withRole.get("SALES_REP") ?? [], "SALES_REP", repsPerParent),
    ].filter(({ people, limit }) => people.length > limit);
  }
}

function quotaOfManagers(people: Worker[], limit: number | null): Quota[] {
  if (limit === null) return [];
  const isAdded = (worker: Worker): boolean =>
    !worker.lastGood && !worker.linkHeld && worker.manager !== null;
  const rule = `The organisation may have ${plural(limit, "manager")}`;
  return [{ subject: "limit MANAGER", limit, people, isAdded, rule }];
}

function quotasByParent(holders: Worker[], role: HierarchyRole, limit: number | null): Quota[] {
  if (limit === null) return [];
  return [...groupBy(holders, ({ manager }) => manager ?? undefined)].map(([parent, people]) => ({
    subject: `limit ${role} ${parent.key}`,
    limit,
    people,
    isAdded: hasNewLink,
    rule: `${labelOf(parent)} may have ${plural(limit, ROLE_NAMES[role])}`,
  }));
}

function limitFinding(subject: string, people: Worker[], message: string): Finding {
  return createFinding({
    code: "role_rule",
    subject,
    workers: keysOf(people),
    sa: inKeyOrder(people)[0]?.sa,
    message,
    remedy: "Give some of them another manager or role, or raise the limit.",
  });
}
