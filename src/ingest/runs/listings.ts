import type { KnownClaims } from "../../directory/claims/known.js";
import { workersListedSince } from "../../directory/claims/lines.js";
import type { Listings, StoredClaim } from "../../engine/claims/changes.js";
import type { Claim } from "../../engine/verify/claim.js";
import { digestOf, isStandIn } from "../../engine/verify/claim.js";
import { whileComputing } from "../../platform/db/database.js";
import type { Delivery, Reading } from "./delivery.js";
import { validTimeOf } from "./runs.js";

export interface OpenListings extends Listings {
  /** Whom a newer run has listed, so that this one says nothing of them. */
  closed: readonly string[];
  /** Whose rows may be read in another way on a later day. */
  dated: readonly string[];
}

/** Leaves out the workers of whom the file plainly says nothing new, and those whom a newer run has listed. */
export async function findListings(
  { tx, source, run }: Reading,
  known: KnownClaims,
  all: Claim[],
  { rows, strayCells, isSpared, omission }: Delivery,
  reopened: ReadonlySet<string>,
): Promise<OpenListings> {
  const dated = rows.filter(({ dependsOnDay }) => dependsOnDay).flatMap(({ record }) => record.id ?? []);
  if (source.lastRunId === null) return { listed: all, unlisted: [], closed: [], dated, all, strayCells };
  const newer = await workersListedSince(tx, { ...run, validAt: new Date(validTimeOf(run)) });
  for (const workerId of reopened) newer.delete(workerId);
  const isOpen = (workerId: string): boolean => !newer.has(workerId);
  const common = { closed: [...newer], dated, all, strayCells };
  if (run.kind !== "full")
    return { ...common, listed: all.filter(({ workerId }) => isOpen(workerId)), unlisted: [] };

  const among = omission?.mayBeAbsent.concat(all.map(({ workerId }) => workerId));
  const [unlisted, digests] = await whileComputing(known.digests(validTimeOf(run), among), () =>
    all.map(({ records }) => digestOf(records)),
  );
  const listed = all.filter(({ workerId }, index) => {
    const isKnown = unlisted.get(workerId) === digests[index];
    unlisted.delete(workerId);
    return !isKnown && isOpen(workerId);
  });
  return { ...common, listed, unlisted: [...unlisted.keys()].filter((id) => isOpen(id) && !isSpared?.(id)) };
}

export function idsIn({ listed, unlisted }: Listings): string[] {
  return [...listed.map(({ workerId }) => workerId), ...unlisted];
}

/** Whom the next file must be read for, though their lines be the same. See `Lines`. */
export function listUnsure(
  { listed, unlisted, closed, dated, all }: OpenListings,
  changed: readonly StoredClaim[],
): string[] {
  // In a first load the two lists are in step. Elsewhere a miss costs no more than a row read again.
  const isStoredAsListed = ({ records }: Claim, index: number): boolean => {
    const [first, second] = changed[index]?.statements ?? [];
    return first?.rows === records && !first.on && !second;
  };
  // Such a row can stand for somebody who seems absent.
  const isAstray = ({ workerId, records }: Claim): boolean =>
    isStandIn(workerId) || records.some(({ faults }) => faults?.some(({ field }) => field === "row"));
  const claims = listed
    .filter((claim, index) => !isStoredAsListed(claim, index))
    .concat(all.filter(isAstray));
  return claims.map(({ workerId }) => workerId).concat(unlisted, closed, dated);
}
