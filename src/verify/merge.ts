import type { WorkerRecord } from "../../mappings/record.js";
import { compareText } from "../lists.js";
import type { Claim, SourcePolicy } from "./claim.js";
import { ATTRIBUTES, type Attribute, isLogin, sourcesInOrder, type TenantRules } from "./precedence.js";
import { type Reading, readRecords, statusOf } from "./reading.js";

/** One of the ids under which a person is listed, with what its rows come to. */
export interface Alias {
  readonly claim: Claim;
  readonly policy: SourcePolicy;
  readonly reading: Reading;
}

/** What all of a person's aliases come to. Its claim and policy are those that give the manager. */
export interface Merged extends Alias {
  /** The source that each attribute is from, where that may be another than the claim's. */
  readonly origins?: Partial<Record<Attribute, string>>;
  /** The alias that decides the status, where there are several. */
  readonly decider?: Alias;
}

/** Lets an operator have a say between the source that decides a status and those that can suspend it. */
export type Decide = (decider: Alias) => Alias;

/** Takes each attribute from the strongest source that has a value for it. */
export class Merger {
  readonly #orders = new Map<Attribute, string[]>();

  constructor(
    private readonly rules: TenantRules,
    private readonly today: string,
  ) {}

  merge(listed: readonly Alias[], decide: Decide): Merged {
    const aliases = listed.map((alias) => this.#withLastGood(alias)).sort(compareLiveliness);
    const byStatus = this.inOrder(aliases, "status");
    // A log-in has no say in the status of someone whom another source lists, even on a held row.
    const stronger = byStatus.filter((alias) => !this.#isLogin(alias));
    const voices = stronger.length > 0 ? stronger : byStatus;
    const decider = decide(voices.find(({ reading }) => statusOf(reading)) ?? (voices[0] as Alias));
    const origins: Merged["origins"] = { status: decider.claim.source };
    if (decider.reading.kind !== "readable") return { ...decider, origins, decider };

    const others = byStatus.filter(({ claim }) => claim !== decider.claim);
    const record: Record<string, unknown> = { terminationDate: decider.reading.record.terminationDate };
    let linker = decider;
    for (const attribute of Object.keys(ATTRIBUTES) as Attribute[]) {
      if (attribute === "status") continue;
      const fields = ATTRIBUTES[attribute];
      const winner = this.inOrder([decider, ...others], attribute).find(
        (alias) => recordOf(alias)?.[fields[0]] !== undefined,
      );
      if (!winner) continue;
      for (const field of fields) record[field] = recordOf(winner)?.[field];
      origins[attribute] = winner.claim.source;
      if (attribute === "manager") linker = winner;
    }

    const { source, status } = this.#finalStatus(decider, stronger);
    origins.status = source;
    const policy = this.#isLogin(linker) ? withReferencesOf(linker.policy, decider.policy) : linker.policy;
    return { ...linker, policy, reading: { ...decider.reading, record, status }, origins, decider };
  }

  inOrder<T extends Alias>(aliases: readonly T[], attribute: Attribute): T[] {
    const order = this.#orders.get(attribute) ?? sourcesInOrder(this.rules, attribute);
    this.#orders.set(attribute, order);
    return aliases.toSorted((a, b) => order.indexOf(a.claim.source) - order.indexOf(b.claim.source));
  }

  #isLogin({ claim }: Alias): boolean {
    return isLogin(this.rules.sources, claim.source);
  }

  /** A held row is no absence: its source goes on saying what it last said, short of a plain termination. */
  #withLastGood(alias: Alias): Alias {
    const { claim, reading } = alias;
    if (reading.kind !== "held" || !claim.lastReadable) return alias;
    const lastGood = readRecords(claim.lastReadable, this.today);
    const hasEnded = reading.ended && lastGood.kind === "readable";
    return { ...alias, reading: hasEnded ? { ...lastGood, status: "terminated" } : lastGood };
  }

  /** Others can take access from someone who is employed, but never give it, nor make a leaver. */
  #finalStatus(decider: Alias, listings: Alias[]): { source: string; status: ReadableStatus } {
    const decided = { source: decider.claim.source, status: statusOf(decider.reading) as ReadableStatus };
    if (decided.status === "terminated") return decided;

    const elsewhere = listings.filter(({ claim }) => claim.source !== decided.source && !claim.absent);
    const standIn = recordOf(decider)?.status
      ? undefined
      : elsewhere.find((alias) => recordOf(alias)?.status);
    const deactivator = elsewhere.find(
      (alias) =>
        (alias === standIn || this.rules.sources.get(alias.claim.source)?.role === "idp") &&
        ["terminated", "suspended"].includes(statusOf(alias.reading) ?? ""),
    );
    if (deactivator) return { source: deactivator.claim.source, status: "suspended" };
    const isOnLeave = standIn && statusOf(standIn.reading) === "on_leave";
    return isOnLeave ? { source: standIn.claim.source, status: "on_leave" } : decided;
  }
}

type ReadableStatus = Extract<Reading, { kind: "readable" }>["status"];

export function recordOf({ reading }: Alias): WorkerRecord | undefined {
  return reading.kind === "readable" ? reading.record : undefined;
}

/** A log-in says how its reference is read, but not what becomes of a person without a manager. */
function withReferencesOf(login: SourcePolicy, stronger: SourcePolicy): SourcePolicy {
  const { referenceField, alsoBy, managerSources, noManager } = login;
  return { ...stronger, referenceField, alsoBy, managerSources, noManager };
}

/** Of two ids in one source that an operator has merged, the one in use speaks, or else the one that was. */
function compareLiveliness(a: Alias, b: Alias): number {
  const rankOf = ({ reading }: Alias): number =>
    ["active", "on_leave", "suspended", undefined, "terminated", "pending"].indexOf(statusOf(reading));
  return rankOf(a) - rankOf(b) || compareText(a.claim.key, b.claim.key);
}
