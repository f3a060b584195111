// A name beside a manager's id matters only where it is not that manager's. To take in every bearer of it,
// with their own managers' namesakes in turn, would take in most of the tenant.

import { fitOf } from "../../../mappings/managers/holders.js";
import { keysOfReference } from "../../../mappings/managers/keys.js";
import { ClaimCursor } from "../../engine/claims/cursor.js";
import type { ClaimHistory, Patch } from "../../engine/claims/statements.js";
import { keysOfRow, type Term, termsOfHolders } from "../../engine/claims/terms.js";
import { addTo } from "../../platform/lists.js";
import type { Instant } from "../../platform/time/instant.js";

/** Finds whom else such a name could mean. The claims include the managers of each of them. */
export function termsOfRivals(claims: readonly ClaimHistory[], since: Instant): Term[] {
  const cursor = new ClaimCursor();
  const histories = claims.map((claim) => cursor.valuesStatedBetween(claim, since));
  const checked = histories.filter((rows) => nameChecksIn(rows).length > 0);
  if (checked.length === 0) return [];

  const namesByKey = new Map<string, string[]>();
  for (const rows of histories) {
    const names = rows.flatMap(({ name }) => name ?? []);
    for (const key of new Set(rows.flatMap(keysOfRow)))
      for (const name of names) addTo(namesByKey, key, name);
  }
  return checked.flatMap((rows) => {
    const managers = rows
      .flatMap(({ manager }) => manager ?? [])
      .map((reference) => keysOfReference(reference).flatMap((key) => namesByKey.get(key) ?? []));
    const isBorneOut = (check: string): boolean =>
      managers.every((names) => names.length > 0 && names.every((name) => fitOf("name", check, name)));
    return nameChecksIn(rows)
      .filter((check) => !isBorneOut(check))
      .flatMap(termsOfHolders);
  });
}

function nameChecksIn(rows: Patch["values"][]): string[] {
  const references = rows.flatMap(({ otherManagerReferences }) => otherManagerReferences ?? []);
  return references.filter(({ field }) => field === "name").map(({ text }) => text);
}
