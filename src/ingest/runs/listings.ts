import type { KnownClaims } from "../../directory/claims/known.js";
import { workersListedSince } from "../../directory/claims/lines.js";
import type { Listings } from "../../engine/claims/changes.js";
import type { Claim } from "../../engine/verify/claim.js";
import { digestOf } from "../../engine/verify/claim.js";
import { whileComputing } from "../../platform/db/database.js";
import type { Delivery, Reading } from "./delivery.js";
import { validTimeOf } from "./runs.js";

/** Leaves out the workers of whom the file plainly says nothing new, and those whom a newer run has listed. */
export async function findListings(
  { tx, source, run }: Reading,
  known: KnownClaims,
  all: Claim[],
  { strayCells, isSpared }: Delivery,
  reopened: ReadonlySet<string>,
): Promise<Listings> {
  if (source.lastRunId === null) return { listed: all, unlisted: [], all, strayCells };
  const newer = await workersListedSince(tx, { ...run, validAt: new Date(validTimeOf(run)) });
  for (const workerId of reopened) newer.delete(workerId);
  const isOpen = (workerId: string): boolean => !newer.has(workerId);
  const common = { all, strayCells };
  if (run.kind !== "full")
    return { ...common, listed: all.filter(({ workerId }) => isOpen(workerId)), unlisted: [] };

  const [unlisted, digests] = await whileComputing(known.digests(validTimeOf(run)), () =>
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
