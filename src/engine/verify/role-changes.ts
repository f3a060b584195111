import type { Directory } from "./directory.js";
import type { Finding } from "./finding.js";
import { type RoleRules, roleOf } from "./roles.js";
import { holdLink, isMemberOf, type Worker } from "./worker.js";

/** Tells who has just been given their role, and takes it back to the last good one. */
export class RoleChanges {
  constructor(
    private readonly published: Directory,
    private readonly rules: RoleRules,
  ) {}

  isNew = (worker: Worker): boolean =>
    !this.rules.isLenient && roleOf(worker.values?.role) !== roleOf(this.#lastGoodRole(worker));

  /** A new link is held with the role, because it was meant for that role. */
  hold(worker: Worker, finding: Finding): void {
    if (worker.values) worker.values = { ...worker.values, role: this.#lastGoodRole(worker) };
    if (worker.employed && (worker.manager || worker.lastGood?.manager)) holdLink(worker, finding);
    worker.heldBy ??= finding;
    worker.claimReplaced = true;
  }

  /** The role in the record of someone who is no member has passed no rule. */
  #lastGoodRole(worker: Worker): string | undefined {
    const { key, lastGood, guestIn } = worker;
    const isMember =
      lastGood || [...(guestIn?.keys() ?? [])].some((sa) => isMemberOf(worker, sa, this.published));
    return isMember ? this.published.people.get(key)?.role : undefined;
  }
}
