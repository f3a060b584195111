import { type Fit, Holders } from "../../../mappings/managers/holders.js";
import type { ReferenceField, WorkerRecord } from "../../../mappings/record.js";
import type { Claim } from "./claim.js";
import { isLogin, type TenantRules } from "./precedence.js";
import { aliasesOf, type Worker } from "./worker.js";

export type Match =
  | { kind: "none" }
  | {
      kind: "found";
      worker: Worker;
      fit: Fit /** Said of the manager too, and fits nobody. */;
      stray?: string;
    }
  | { kind: "missing" }
  | { kind: "several"; workers: Worker[] }
  | { kind: "disputed"; worker: Worker /** Said of the manager too, and is not theirs. */; rival: string };

/** Who has which id, email or name in each source. An index is built when it is first needed. */
export class ReferenceIndex {
  readonly #indexes = new Map<string, Map<ReferenceField, Holders<Worker>>>();

  constructor(
    private readonly workers: ReadonlyMap<unknown, Worker>,
    readonly sources: TenantRules["sources"],
  ) {}

  holders(source: string, field: ReferenceField): Holders<Worker> {
    const indexes = this.#indexes.get(source) ?? new Map<ReferenceField, Holders<Worker>>();
    let holders = indexes.get(field);
    if (!holders) {
      holders = this.#build(source, field);
      this.#indexes.set(source, indexes.set(field, holders));
    }
    return holders;
  }

  /** The first field that someone present has counts, or else the first that anyone has. */
  exactlyInTurn(source: string, fields: readonly ReferenceField[], text: string): Worker[] {
    let former: Worker[] = [];
    for (const field of fields) {
      const holders = this.holders(source, field).exactly(text);
      if (holders.some((holder) => holder.employed)) return holders;
      if (former.length === 0) former = holders;
    }
    return former;
  }

  exactlyInAny(sources: readonly string[], field: ReferenceField, text: string): Worker[] {
    return [...new Set(sources.flatMap((source) => this.holders(source, field).exactly(text)))];
  }

  othersThan(source: string): { feeds: string[]; logins: string[] } {
    const others = [...this.sources.keys()].filter((other) => other !== source);
    return {
      feeds: others.filter((other) => !isLogin(this.sources, other)),
      logins: others.filter((other) => isLogin(this.sources, other)),
    };
  }

  shareIds(source: string, other: string): boolean {
    const idSpace = this.sources.get(source)?.idSpace;
    return Boolean(idSpace) && this.sources.get(other)?.idSpace === idSpace;
  }

  #build(source: string, field: ReferenceField): Holders<Worker> {
    const holders = new Holders<Worker>(field);
    for (const worker of this.workers.values()) {
      for (const { claim } of aliasesOf(worker)) {
        if (claim.source !== source) continue;
        for (const record of recordsOf(claim)) {
          const value = record[field];
          if (value !== undefined) holders.add(value, worker);
        }
      }
    }
    return holders;
  }
}

/** Rows that seem to be about someone else do not say who the worker is. */
export function recordsOf({ accepted, records }: Claim): WorkerRecord[] {
  return accepted ? [accepted] : records;
}

/** An email or a position passes to someone new, so a present holder outranks those who left. */
export function toMatch(holders: Worker[], fit: Fit = "exact"): Match {
  const present = holders.length > 1 ? holders.filter((holder) => holder.employed) : holders;
  const workers = present.length > 0 ? present : holders;
  const [worker] = workers;
  if (!worker) return { kind: "missing" };
  return workers.length > 1 ? { kind: "several", workers } : { kind: "found", worker, fit };
}
