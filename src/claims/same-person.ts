// Whether two rows with one worker id are about one human.

import type { WorkerRecord } from "../../mappings/record.js";

export type Identity = Pick<WorkerRecord, "name" | "givenName" | "email">;

const COURTESY_TITLES = new Set("mr mrs ms miss mx dr prof professor sir dame lord lady rev".split(" "));

/** A marriage changes the surname and often the email, so it takes another name as well as another email. */
export function isSomeoneElse(known: Identity, row: Identity): boolean {
  if (hasSameEmail(known, row) || !hasAnotherName(known, row)) return false;
  if (known.email && row.email) return true;
  // With no email to go by, only two full names with nothing in common are evidence enough.
  const [old, next] = [wordsOf(known.name), wordsOf(row.name)];
  return old.length > 1 && next.length > 1 && !old.some((word) => next.includes(word));
}

export function hasSameEmail(known: Identity, row: Identity): boolean {
  return known.email !== undefined && known.email.toLowerCase() === row.email?.toLowerCase();
}

/** A new surname, a middle name, an initial or another order of the words is still the same name. */
export function hasAnotherName(known: Identity, row: Identity): boolean {
  if (known.name === row.name) return false;
  const [old, next] = [wordsOf(known.name), wordsOf(row.name)];
  if (old.every((word) => next.includes(word)) || next.every((word) => old.includes(word))) return false;
  const [given, nextGiven] = [givenNameOf(known), givenNameOf(row)];
  const isInitial = Math.min(given.length, nextGiven.length) === 1;
  return isInitial ? given[0] !== nextGiven[0] : given !== nextGiven;
}

/** The same for any letter case, accents and order of words. Undefined for a row with no name. */
export function nameKeyOf({ name }: Identity): string | undefined {
  return wordsOf(name).sort().join(" ") || undefined;
}

function givenNameOf({ name = "", givenName }: Identity): string {
  const afterComma = name.slice(name.indexOf(",") + 1);
  return wordsOf(givenName ?? afterComma)[0] ?? "";
}

function wordsOf(name = ""): string[] {
  const folded = name.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return (folded.match(/[\p{L}\p{N}]+/gu) ?? []).filter((word) => !COURTESY_TITLES.has(word));
}
