import type { Instant } from "../../platform/time/instant.js";
import type { ClaimHistory } from "../claims/statements.js";
import type { PersonKey } from "../verify/directory.js";
import type { ClaimSet } from "./claim-set.js";
import { addHistory, CARETAKER, emptyHistory, type Frame, type History } from "./history.js";
import { WITNESSES } from "./live-directory.js";
import type { Relations } from "./relations.js";

/** Reads what is believed of a tenant. */
export interface HistoryReader {
  /** The spans of these people, or of everyone, that last until `from` or later and start by `to`. */
  load(people: readonly PersonKey[] | undefined, from: Instant, to?: Instant): Promise<History>;
  /** Who hangs from one of these people at any time from an instant on. */
  reportsOf(people: readonly PersonKey[], from: Instant): Promise<PersonKey[]>;
}

export interface Setting {
  claimSet: ClaimSet;
  relations: Relations;
  frame: Frame;
  reader: HistoryReader;
  since: Instant;
}

/**
 * The people whose history a change may touch, with everyone above them at any time since, and their
 * stored history. It is to all of time what `verifyNearby` is to an instant.
 */
export class Scope {
  readonly people = new Set<PersonKey>();
  readonly sas = new Set<string>();
  readonly stored: History = emptyHistory();

  constructor(private readonly setting: Setting) {}

  /** Who names one of these people as their manager, or hangs from them, and is not yet in scope. */
  async reportsOf(people: readonly PersonKey[], former: readonly ClaimHistory[] = []): Promise<PersonKey[]> {
    const { claimSet, relations, reader, since } = this.setting;
    const claimed = [...claimSet.claimsOf(people), ...former].flatMap((claim) =>
      relations.dependantsOf(claim),
    );
    return [...claimed, ...(await reader.reportsOf(people, since))].filter((key) => !this.people.has(key));
  }

  async add(people: readonly PersonKey[]): Promise<void> {
    const { reader, since } = this.setting;
    for (let added = this.#addByClaims([...people]); added.length > 0; ) {
      const part = await reader.load(added, since);
      addHistory(this.stored, part);

      const above = [...part.managers.values()].flat().map(({ value }) => value);
      for (const [sa, members] of part.members) {
        for (const { value } of [...members.values()].flat())
          above.push(...(value.manager ? [value.manager] : []));
        above.push(...this.#enter(sa));
      }
      added = this.#addByClaims(above);
    }
  }

  /** Whom a claim leads to: its managers, and the heads of its SAs, which are noted as being in scope. */
  follow(claim: ClaimHistory): PersonKey[] {
    const { managers, sas } = this.setting.relations.reachOf(claim, this.setting.since);
    return [...managers, ...sas.flatMap((sa) => this.#enter(sa))];
  }

  /** Gives those who are new. */
  #addByClaims(pending: PersonKey[]): PersonKey[] {
    const added: PersonKey[] = [];
    // The list grows as it is walked.
    for (const key of pending) {
      if (this.people.has(key)) continue;
      this.people.add(key);
      added.push(key);
      for (const other of this.setting.claimSet.claimsOf([key]).flatMap((claim) => this.follow(claim)))
        pending.push(other);
    }
    return added;
  }

  /** Gives the roots of an SA that is new to the scope, each with a few of their team. */
  #enter(sa: string): PersonKey[] {
    if (this.sas.has(sa)) return [];
    this.sas.add(sa);
    const { claimSet, relations, frame, since } = this.setting;
    const roots = (frame.roots.get(sa) ?? []).filter(({ to, value }) => to >= since && value !== CARETAKER);
    return roots.flatMap(({ value: root }) => {
      const team = claimSet.claimsOf([root]).flatMap((claim) => relations.dependantsOf(claim));
      return [root, ...team.slice(0, 4 * WITNESSES)];
    });
  }
}
