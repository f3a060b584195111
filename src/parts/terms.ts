import type { ReferenceField } from "../../mappings/record.js";
import { looseKey } from "../../mappings/references.js";
import { ClaimCursor } from "../claims/cursor.js";
import { type ClaimHistory, type Patch, valuesEverStated } from "../claims/statements.js";
import type { Instant } from "../time/instant.js";
import { isOwner } from "../verify/roles.js";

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

export const holds = (value: string): Term => `holds ${looseKey(value)}`;
const refersTo = (value: string): Term => `refers to ${looseKey(value)}`;
/** Without a name it is the SA of rows that name none. */
export const livesIn = (sa = ""): Term => `lives in ${sa}`;

export const OWNERS: Term = "is an owner";

/** All that a claim is found by. */
export function termsOf(claim: ClaimHistory): Term[] {
  return valuesEverStated(claim).flatMap((row) => [
    ...referencesTo(row).map(holds),
    ...given(row.manager).map(refersTo),
    ...(isOwner(row.role) ? [OWNERS] : []),
    ...("sa" in row || "id" in row ? [livesIn(row.sa ?? undefined)] : []),
  ]);
}

/** Finds those without whom a claim cannot be judged: its managers, and whoever may be the same person. */
export function termsNeededBy(claim: ClaimHistory, since: Instant): Term[] {
  const values = new ClaimCursor().valuesStatedBetween(claim, since);
  return values.flatMap(({ manager, email }) => given(manager, email).map(holds));
}

/** Finds those whose verdict may turn on a claim: its reports, and its ids in other sources. */
export function termsReachedBy(claim: ClaimHistory): Term[] {
  const ids = valuesEverStated(claim).flatMap(({ id, externalId, handle }) => given(id, externalId, handle));
  return termsOfReports(claim).concat(ids.map(holds));
}

export function termsOfReports(claim: ClaimHistory): Term[] {
  return valuesEverStated(claim).flatMap((row) => referencesTo(row).map(refersTo));
}

function referencesTo(row: Patch["values"]): string[] {
  return given(...REFERENCE_FIELDS.map((field) => row[field]));
}

function given(...values: (string | null | undefined)[]): string[] {
  return values.filter((value) => typeof value === "string");
}
