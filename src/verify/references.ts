import type { ReferenceField } from "../../mappings/record.js";
import { isNoManagerMarker, looseKey } from "../../mappings/references.js";
import type { Claim } from "./claim.js";
import { isLogin, type TenantRules } from "./precedence.js";
import { aliasesOf, type Worker } from "./worker.js";

export type Match =
  | { kind: "none" }
  | { kind: "found"; worker: Worker; loose: boolean }
  | { kind: "missing" }
  | { kind: "several"; workers: Worker[] };

type Index = Map<string, Worker[]>;

/** Finds the worker whom a reference names. Indexes are built when first needed. */
export class References {
  readonly #indexes = new Map<string, Map<string, Index>>();

  constructor(
    private readonly workers: ReadonlyMap<unknown, Worker>,
    private readonly sources: TenantRules["sources"],
  ) {}

  managerOf(worker: Worker, reference: string | undefined): Match {
    if (reference === undefined) return { kind: "none" };
    const { source } = worker.claim;
    const { referenceField, alsoBy = [], noManager } = worker.policy;

    // Log-ins are never withdrawn, so an address that has passed to someone new is still there.
    const listed = worker.linkedByLogin ? this.#lookElsewhere(source, referenceField, reference) : [];
    if (listed.some((match) => match.employed)) return toMatch(listed, false);

    const exact = this.#lookUpInTurn(source, [...alsoBy, referenceField], reference);
    if (exact.some((match) => match.employed)) return toMatch(exact, false);
    if (isNoManagerMarker(reference, noManager)) return { kind: "none" };
    if (exact.length > 0) return toMatch(exact, false);

    const loose = this.#lookUp(source, referenceField, reference, true);
    if (loose.length > 0) return toMatch(loose, true);
    return toMatch(this.#lookElsewhere(source, referenceField, reference), false);
  }

  withId(source: string, workerId: string): Worker | undefined {
    const exact = this.#lookUp(source, "id", workerId, false);
    const match = toMatch(exact.length > 0 ? exact : this.#lookUp(source, "id", workerId, true), false);
    return match.kind === "found" ? match.worker : undefined;
  }

  /** The first field that someone present has counts, or else the first that anyone has. */
  #lookUpInTurn(source: string, fields: ReferenceField[], reference: string): Worker[] {
    let former: Worker[] = [];
    for (const field of fields) {
      const holders = this.#lookUp(source, field, reference, false);
      if (holders.some((holder) => holder.employed)) return holders;
      if (former.length === 0) former = holders;
    }
    return former;
  }

  /**
   * First in the sources that share their ids with this one. An address is one in any source.
   * Log-ins come last, and are not searched by name, which people can often choose for themselves.
   */
  #lookElsewhere(source: string, field: ReferenceField, reference: string): Worker[] {
    const holdersIn = (sources: string[], by: ReferenceField): Worker[] => [
      ...new Set(sources.flatMap((other) => this.#lookUp(other, by, reference, false))),
    ];
    const idSpace = this.sources.get(source)?.idSpace;
    const others = [...this.sources.keys()].filter((other) => other !== source);
    const feeds = others.filter((other) => !isLogin(this.sources, other));
    const logins = others.filter((other) => isLogin(this.sources, other));
    const sharesIds = (other: string): boolean =>
      Boolean(idSpace) && this.sources.get(other)?.idSpace === idSpace;
    const isAddress = reference.includes("@");

    let holders = holdersIn(feeds.filter(sharesIds), field);
    if (holders.length === 0) holders = holdersIn(feeds, field);
    if (holders.length === 0 && isAddress) holders = holdersIn(feeds, "email");
    if (holders.length === 0) holders = holdersIn(logins.filter(sharesIds), "id");
    return holders.length === 0 && isAddress ? holdersIn(logins, "email") : holders;
  }

  #lookUp(source: string, field: ReferenceField, reference: string, loose: boolean): Worker[] {
    const fold = loose ? looseKey : field === "email" || field === "userName" ? lowerCase : asWritten;
    const indexes = this.#indexes.get(source) ?? new Map<string, Index>();
    const name = loose ? `loose ${field}` : field;
    let index = indexes.get(name);
    if (!index) {
      index = this.#buildIndex(source, field, fold);
      this.#indexes.set(source, indexes.set(name, index));
    }
    return index.get(fold(reference)) ?? [];
  }

  #buildIndex(source: string, field: ReferenceField, fold: (text: string) => string): Index {
    const index: Index = new Map();
    function add(worker: Worker, { records }: Claim): void {
      for (const record of records) {
        const value = record[field];
        if (value === undefined) continue;
        const holders = index.get(fold(value));
        if (!holders) index.set(fold(value), [worker]);
        else if (holders.at(-1) !== worker) holders.push(worker);
      }
    }
    for (const worker of this.workers.values()) {
      for (const { claim } of aliasesOf(worker)) {
        if (claim.source === source) add(worker, claim);
      }
    }
    return index;
  }
}

const asWritten = (text: string): string => text;
const lowerCase = (text: string): string => text.toLowerCase();

/** An email or a position passes to someone new, so a present holder outranks those who left. */
function toMatch(holders: Worker[], loose: boolean): Match {
  const present = holders.length > 1 ? holders.filter((holder) => holder.employed) : holders;
  const workers = present.length > 0 ? present : holders;
  const [worker] = workers;
  if (!worker) return { kind: "missing" };
  return workers.length > 1 ? { kind: "several", workers } : { kind: "found", worker, loose };
}
