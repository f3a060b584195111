import type { ReferenceField } from "../../mappings/record.js";
import { isNoManagerMarker, looseKey } from "../../mappings/references.js";
import { groupBy } from "./graph.js";
import type { Worker } from "./worker.js";

export type Match =
  | { kind: "none" }
  | { kind: "found"; worker: Worker; loose: boolean }
  | { kind: "missing" }
  | { kind: "several"; workers: Worker[] };

type Index = Map<string, Worker[]>;

/** Finds the worker whom a reference names. Indexes are built when first needed. */
export class References {
  readonly #bySource: Map<string, Worker[]>;
  readonly #indexes = new Map<Worker[], Map<string, Index>>();

  constructor(workers: Iterable<Worker>) {
    this.#bySource = groupBy(workers, (worker) => worker.claim.source);
  }

  managerOf(worker: Worker, reference: string | undefined): Match {
    if (reference === undefined) return { kind: "none" };
    const { source } = worker.claim;
    const { referenceField, noManager } = worker.policy;

    const exact = this.#lookUp(source, referenceField, reference, false);
    if (exact.some((match) => match.employed)) return toMatch(exact, false);
    if (isNoManagerMarker(reference, noManager)) return { kind: "none" };
    if (exact.length > 0) return toMatch(exact, false);

    const loose = this.#lookUp(source, referenceField, reference, true);
    if (loose.length > 0) return toMatch(loose, true);

    const others = [...this.#bySource.keys()].filter((other) => other !== source);
    const elsewhere = others.flatMap((other) => this.#lookUp(other, referenceField, reference, false));
    return toMatch(elsewhere, false);
  }

  withId(source: string, workerId: string): Worker | undefined {
    const exact = this.#lookUp(source, "id", workerId, false);
    const match = toMatch(exact.length > 0 ? exact : this.#lookUp(source, "id", workerId, true), false);
    return match.kind === "found" ? match.worker : undefined;
  }

  #lookUp(source: string, field: ReferenceField, reference: string, loose: boolean): Worker[] {
    const workers = this.#bySource.get(source) ?? [];
    const fold = loose ? looseKey : field === "email" ? lowerCase : asWritten;
    const indexes = this.#indexes.get(workers) ?? new Map<string, Index>();
    const name = loose ? `loose ${field}` : field;
    let index = indexes.get(name);
    if (!index) {
      index = buildIndex(workers, field, fold);
      this.#indexes.set(workers, indexes.set(name, index));
    }
    return index.get(fold(reference)) ?? [];
  }
}

const asWritten = (text: string): string => text;
const lowerCase = (text: string): string => text.toLowerCase();

function buildIndex(workers: Worker[], field: ReferenceField, fold: (text: string) => string): Index {
  const index: Index = new Map();
  for (const worker of workers) {
    for (const record of worker.claim.records) {
      const value = record[field];
      if (value === undefined) continue;
      const holders = index.get(fold(value));
      if (!holders) index.set(fold(value), [worker]);
      else if (holders.at(-1) !== worker) holders.push(worker);
    }
  }
  return index;
}

/** An email or a position passes to someone new, so a present holder outranks those who left. */
function toMatch(holders: Worker[], loose: boolean): Match {
  const present = holders.length > 1 ? holders.filter((holder) => holder.employed) : holders;
  const workers = present.length > 0 ? present : holders;
  const [worker] = workers;
  if (!worker) return { kind: "missing" };
  return workers.length > 1 ? { kind: "several", workers } : { kind: "found", worker, loose };
}
