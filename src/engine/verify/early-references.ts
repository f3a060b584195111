// Release 1.0.0 matched a reference only as it was written, and looked for it in every source. The time
// for which its policies stand is still verified that way, so that its claims give the history that is stored.

import { isNoManagerMarker, looseKey } from "../../../mappings/references.js";
import { type Match, type ReferenceIndex, toMatch } from "./reference-index.js";
import type { Worker } from "./worker.js";

export function matchInEverySource(index: ReferenceIndex, worker: Worker, reference: string): Match {
  const { referenceField, alsoBy = [], noManager } = worker.policy;
  const listed = worker.linkedByLogin ? lookElsewhere(index, worker, reference) : [];
  if (listed.some((match) => match.employed)) return toMatch(listed);

  const exact = index.exactlyInTurn(worker.claim.source, [...alsoBy, referenceField], reference);
  if (exact.some((match) => match.employed)) return toMatch(exact);
  if (isNoManagerMarker(reference, noManager)) return { kind: "none" };
  if (exact.length > 0) return toMatch(exact);

  const own = index.holders(worker.claim.source, referenceField);
  const values = own.valuesLike(reference).filter((value) => looseKey(value) === looseKey(reference));
  const loose = [...new Set(values.flatMap((value) => own.exactly(value)))];
  return loose.length > 0
    ? toMatch(loose, "case or zeros")
    : toMatch(lookElsewhere(index, worker, reference));
}

function lookElsewhere(index: ReferenceIndex, { claim, policy }: Worker, reference: string): Worker[] {
  const { feeds, logins } = index.othersThan(claim.source);
  const sharesIds = (other: string): boolean => index.shareIds(claim.source, other);
  const ifAddress = (sources: string[]): string[] => (reference.includes("@") ? sources : []);
  const places = [
    [feeds.filter(sharesIds), policy.referenceField],
    [feeds, policy.referenceField],
    [ifAddress(feeds), "email"],
    [logins.filter(sharesIds), "id"],
    [ifAddress(logins), "email"],
  ] as const;
  for (const [sources, field] of places) {
    const holders = index.exactlyInAny(sources, field, reference);
    if (holders.length > 0) return holders;
  }
  return [];
}
