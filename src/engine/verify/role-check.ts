import type { Directory, PersonKey } from "./directory.js";
import type { Finding } from "./finding.js";
import type { Plan } from "./placement.js";
import { RoleChanges } from "./role-changes.js";
import { guestLinksOf } from "./role-guests.js";
import { type Counted, LimitKeeper } from "./role-limits.js";
import {
  findGuestFaults,
  findUnmanagedHeads,
  holdDisabledRoles,
  holdRoleFaults,
  roleOfWorker,
} from "./role-links.js";
import { hasLimits, isOwner, type RoleRules } from "./roles.js";
import type { BlockerOf } from "./waiting.js";
import type { Worker } from "./worker.js";

/** All role rules and limits, for one pass of the verifier. Feeds and manual changes have no other check of them. */
export class RoleCheck {
  readonly #changes: RoleChanges;
  readonly #limits: LimitKeeper | undefined;
  readonly #findings: Finding[][] = [];
  /** Those with a role, at home or as guests. */
  #holders: Worker[];

  constructor(
    private readonly workers: ReadonlyMap<PersonKey, Worker>,
    published: Directory,
    private readonly rules: RoleRules,
  ) {
    this.#changes = new RoleChanges(published, rules);
    this.#limits = hasLimits(rules) ? new LimitKeeper(rules, this.#changes) : undefined;
    this.#holders = [...workers.values()].filter((one) => (one.employed || one.guestIn) && roleOfWorker(one));
  }

  /** Holds the new roles and links that no rule allows. Call it once links are resolved. */
  holdFaults(): void {
    this.#findings.push(holdDisabledRoles(this.#holders, this.#changes, this.rules));
    this.#holders = this.#holders.filter(roleOfWorker);
    this.#findings.push(holdRoleFaults(this.#employed(), this.rules, this.#hasOwner()));
  }

  /** Holds what passes a limit, and gives whether it held any. */
  holdExcess(blockerOf: BlockerOf): boolean {
    if (!this.#limits) return false;
    const held = this.#limits.holdExcess(this.#counted(blockerOf));
    // A link to someone whose promotion is held must fit the role that they keep.
    if (held === "role") this.holdFaults();
    return held !== undefined;
  }

  findings(plans: readonly Plan[], blockerOf: BlockerOf): Finding[] {
    const hasOwner = this.#hasOwner();
    return [
      ...this.#findings,
      findUnmanagedHeads(plans, this.#employed(), this.rules, hasOwner),
      findGuestFaults(guestLinksOf(this.#holders, this.workers), this.rules, hasOwner),
      this.#limits?.findings(this.#counted(blockerOf)) ?? [],
    ].flat();
  }

  #counted(blockerOf: BlockerOf): Counted {
    const guests = this.rules.isLenient ? [] : this.#holders.filter(({ guestIn }) => guestIn);
    return {
      atHome: this.#employed().filter((worker) => !blockerOf(worker)),
      guests,
      guestLinks: guestLinksOf(guests, this.workers),
    };
  }

  #employed(): Worker[] {
    return this.#holders.filter(({ employed }) => employed);
  }

  #hasOwner(): boolean {
    return this.#holders.some(({ employed, values }) => employed && isOwner(values?.role));
  }
}
