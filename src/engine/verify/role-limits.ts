import { groupBy } from "../../platform/lists.js";
import { labelOf, plural } from "../../platform/wording.js";
import type { Finding } from "./finding.js";
import type { RoleChanges } from "./role-changes.js";
import type { GuestLink } from "./role-guests.js";
import { findingOn, roleOfWorker } from "./role-links.js";
import { type HierarchyRole, ROLE_NAMES, type RoleRules } from "./roles.js";
import { hasNewLink, holdLink, inKeyOrder, nameSome, type Worker } from "./worker.js";

/** The members who have a role. One person can be at home in one SA and a guest in others, and counts once. */
export interface Counted {
  atHome: readonly Worker[];
  guests: readonly Worker[];
  guestLinks: readonly GuestLink[];
}

/** Those who count against one limit. */
interface Quota {
  subject: string;
  limit: number;
  people: Worker[];
  /** Whether holding their link alone would take them out of the count. */
  isAddedByLink(worker: Worker): boolean;
  /** Such as "Ana Ruiz (31) may have 5 sales reps". */
  rule: string;
}

/** Admits new links and new roles while there is room, and holds the rest. */
export class LimitKeeper {
  readonly #held = new Map<string, { finding: Finding; people: Worker[] }>();

  constructor(
    private readonly rules: RoleRules,
    private readonly changes: RoleChanges,
  ) {}

  /** Gives what it held, if anything. One who falls back counts against their old limits again. */
  holdExcess(counted: Counted): "link" | "role" | undefined {
    let held: "link" | "role" | undefined;
    for (const quota of this.#exceeded(counted)) {
      const added = quota.people.filter((one) => quota.isAddedByLink(one) || this.changes.isNew(one));
      if (added.length === 0) continue;
      const room = Math.max(0, quota.limit - (quota.people.length - added.length));
      const excess = inOrderOfAdmission(added).slice(room);
      const finding = this.#findingFor(quota, excess);
      for (const worker of excess) {
        // A newcomer whose link is held gets no membership, so their record may keep its role.
        const holdsRole = this.changes.isNew(worker) && (worker.lastGood || !quota.isAddedByLink(worker));
        if (holdsRole) this.changes.hold(worker, finding);
        else holdLink(worker, finding);
        held = holdsRole ? "role" : (held ?? "link");
      }
      // The other quotas were counted with the roles as they were.
      if (held === "role") break;
    }
    return held;
  }

  /** Where those who stand pass a limit, there is nothing to hold, and a finding names them all. */
  findings(counted: Counted): Finding[] {
    const standing = this.#exceeded(counted).map(({ subject, rule, people }) =>
      limitFinding(
        this.#held.has(subject) ? `${subject} passed` : subject,
        people,
        `${rule}, but has ${people.length}: ${nameSome(people)}.`,
      ),
    );
    return [...this.#held.values()].map(({ finding }) => finding).concat(standing);
  }

  #findingFor({ subject, rule }: Quota, excess: Worker[]): Finding {
    const earlier = this.#held.get(subject);
    const people = [...new Set(excess.concat(earlier?.people ?? []))];
    const worded = limitFinding(subject, people, `${rule}, so there is no room for ${nameSome(people)}.`);
    // Those who were held in an earlier round point to the finding as it is.
    const finding = Object.assign(earlier?.finding ?? worded, worded);
    this.#held.set(subject, { finding, people });
    return finding;
  }

  #exceeded(counted: Counted): Quota[] {
    const { managers, assistantsPerManager, repsPerParent } = this.rules.limits;
    return [
      ...quotaOfManagers(counted, managers),
      ...quotasByParent(counted, "ASSISTANT_MANAGER", assistantsPerManager),
      ...quotasByParent(counted, "SALES_REP", repsPerParent),
    ].filter(({ people, limit }) => people.length > limit);
  }
}

/** A head comes first, and those whose link is held anyway last. Otherwise it is the order of their keys. */
function inOrderOfAdmission(workers: Worker[]): Worker[] {
  const rankOf = ({ linkHeld, manager }: Worker): number => (linkHeld ? 2 : manager ? 1 : 0);
  return inKeyOrder(workers).sort((a, b) => rankOf(a) - rankOf(b));
}

function quotaOfManagers({ atHome, guests }: Counted, limit: number | null): Quota[] {
  if (limit === null) return [];
  const people = [...new Set([...atHome, ...guests])].filter((one) => roleOfWorker(one) === "MANAGER");
  const isGuest = new Set(guests);
  const isAddedByLink = (worker: Worker): boolean =>
    !worker.lastGood && !worker.linkHeld && worker.manager !== null && !isGuest.has(worker);
  const rule = `The organisation may have ${plural(limit, "manager")}`;
  return [{ subject: "limit MANAGER", limit, people, isAddedByLink, rule }];
}

function quotasByParent({ atHome, guestLinks }: Counted, role: HierarchyRole, limit: number | null): Quota[] {
  if (limit === null) return [];
  const homes = groupBy(atHome, (one) => (roleOfWorker(one) === role && one.manager) || undefined);
  const links = groupBy(guestLinks, ({ guest, manager }) =>
    roleOfWorker(guest) === role ? manager : undefined,
  );
  return [...new Set([...homes.keys(), ...links.keys()])].map((parent) => {
    const guests = new Set(links.get(parent)?.map(({ guest }) => guest));
    return {
      subject: `limit ${role} ${parent.key}`,
      limit,
      people: [...new Set([...(homes.get(parent) ?? []), ...guests])],
      isAddedByLink: (worker) => hasNewLink(worker) && !guests.has(worker),
      rule: `${labelOf(parent)} may have ${plural(limit, ROLE_NAMES[role])}`,
    };
  });
}

function limitFinding(subject: string, people: Worker[], message: string): Finding {
  const remedy = "Give some of them another manager or role, or raise the limit.";
  return findingOn(people, subject, { message, remedy });
}
