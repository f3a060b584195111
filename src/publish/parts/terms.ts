import { keysIn, keysOfReference, managerReferencesIn } from "../../../mappings/managers/keys.js";
import type { ReferenceField } from "../../../mappings/record.js";
import { looseKey } from "../../../mappings/references.js";
import { ClaimCursor } from "../../engine/claims/cursor.js";
import { type ClaimHistory, type Patch, valuesEverStated } from "../../engine/claims/statements.js";
import { isOwner } from "../../engine/verify/roles.js";
import type { Instant } from "../../platform/time/instant.js";

// What people are looked up by. Like `Relations`, terms err on the side of too many, and so need none
// of the verifier's rules of matching.

export type Term = string;

const REFERENCE_FIELDS = Object.keys({
  id: true,
  email: true,
  name: true,
  positionId: true,
  handle: true,
  externalId: true,
  userName: true,
} satisfies Record<ReferenceField, true>) as ReferenceField[];

const holdsKey = (key: string): Term => `holds ${key}`;
export const holds = (value: string): Term => holdsKey(looseKey(value));
const refersTo = (key: string): Term => `refers to ${key}`;
/** Without a name it is the SA of rows that name none. */
export const livesIn = (sa = ""): Term => `lives in ${sa}`;

export const OWNERS: Term = "is an owner";

/** All that a claim is found by. */
export function termsOf(claim: ClaimHistory): Term[] {
  return valuesEverStated(claim).flatMap((row) => [
    ...keysOfRow(row).map(holdsKey),
    ...managerReferencesIn(row).flatMap(keysOfReference).map(refersTo),
    ...(isOwner(row.role) ? [OWNERS] : []),
    ...("sa" in row || "id" in row ? [livesIn(row.sa ?? undefined)] : []),
  ]);
}

/**
 * Finds those without whom a claim cannot be judged: its managers, and whoever may be the same person.
 * A name beside a manager's id is left to `termsOfRivals`.
 */
export function termsNeededBy(claim: ClaimHistory, since: Instant): Term[] {
  const values = new ClaimCursor().valuesStatedBetween(claim, since);
  return values.flatMap((row) => [
    ...withoutNameChecks(row).flatMap(termsOfHolders),
    ...given(row.email).map(holds),
  ]);
}

export function termsOfHolders(reference: string): Term[] {
  return keysOfReference(reference).map(holdsKey);
}

function withoutNameChecks({ manager, otherManagerReferences }: Patch["values"]): string[] {
  const others = otherManagerReferences?.filter(({ field }) => field !== "name");
  return managerReferencesIn({ manager, otherManagerReferences: others });
}

/** Finds those whose verdict may turn on a claim: its reports, and its ids in other sources. */
export function termsReachedBy(claim: ClaimHistory): Term[] {
  const ids = valuesEverStated(claim).flatMap(({ id, externalId, handle }) => given(id, externalId, handle));
  return termsOfReports(claim).concat(ids.map(holds));
}

export function termsOfReports(claim: ClaimHistory): Term[] {
  return valuesEverStated(claim).flatMap((row) => keysOfRow(row).map(refersTo));
}

export function keysOfRow(row: Patch["values"]): string[] {
  return keysIn(row, REFERENCE_FIELDS);
}

function given(...values: (string | null | undefined)[]): string[] {
  return values.filter((value) => typeof value === "string");
}
