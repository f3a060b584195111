import type { Directory, PersonKey } from "./directory.js";
import { isEmployedAs } from "./employment.js";
import { sourcesInOrder, type TenantRules } from "./precedence.js";
import { statusOf } from "./reading.js";
import type { References } from "./references.js";
import type { Worker } from "./worker.js";

/**
 * A weaker source fills in a manager whom a stronger one leaves blank. But a head's blank means "nobody", so a link
 * to the former head, who has left or now works under them, does not show through it.
 */
export class StaleLinks {
  readonly #order: string[];
  /** By source, those whom it gives a report. */
  readonly #managers = new Map<string, Set<Worker | undefined>>();

  constructor(
    private readonly workers: ReadonlyMap<PersonKey, Worker>,
    private readonly references: References,
    private readonly published: Directory,
    private readonly rules: TenantRules,
  ) {
    this.#order = sourcesInOrder(rules, "manager");
  }

  has(worker: Worker): boolean {
    const { aliases, claim, sa } = worker;
    if (!aliases || worker.linkedByHand || this.rules.isFirstRelease) return false;
    const strongest = this.#order.find((source) =>
      aliases.some(({ claim, reading }) => claim.source === source && isEmployedAs(statusOf(reading))),
    );
    const manager = strongest === claim.source ? undefined : this.#managerOf(worker);
    if (!strongest || !manager) return false;

    const root = this.workers.get(this.published.accounts.get(sa)?.root ?? "");
    // A source that gives them no report may give nobody a manager, and so means nothing by a blank.
    if (root !== worker && !this.#managersIn(strongest).has(worker)) return false;
    // Once the new head is root, a link to someone below them is held as the loop that it is.
    if (statusOf(manager.reading) !== "terminated")
      return manager === root && root !== worker && this.#isBelow(root, worker, strongest);
    return root === worker || !root?.employed || this.#isBelow(root, worker, strongest);
  }

  /** By the links of one source alone. */
  #isBelow(worker: Worker, head: Worker, source: string): boolean {
    const seen = new Set<Worker>();
    let next: Worker | undefined = worker;
    while (next?.claim.source === source && !next.linkedByHand && !seen.has(next)) {
      seen.add(next);
      next = this.#managerOf(next);
      if (next === head) return true;
    }
    return false;
  }

  #managersIn(source: string): Set<Worker | undefined> {
    let managers = this.#managers.get(source);
    if (!managers) {
      const reports = [...this.workers.values()].filter((one) => one.employed && one.claim.source === source);
      managers = new Set(reports.map((report) => this.#managerOf(report)));
      this.#managers.set(source, managers);
    }
    return managers;
  }

  #managerOf(worker: Worker): Worker | undefined {
    const match = this.references.managerOf(worker);
    return match.kind === "found" ? match.worker : undefined;
  }
}
