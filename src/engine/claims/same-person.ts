// Whether two rows with one worker id, or with one address, are about one human.

import { isInitial } from "../../../mappings/managers/names.js";
import type { WorkerRecord } from "../../../mappings/record.js";
import { areFormsOfOneName } from "./nicknames.js";

export type Identity = Pick<WorkerRecord, "name" | "givenName" | "email">;

const COURTESY_TITLES = new Set("mr mrs ms miss mx dr prof professor sir dame lord lady rev".split(" "));
const ASCII_LETTERS: Record<string, string> = { ø: "o", ł: "l", đ: "d", ı: "i", æ: "ae", ß: "ss" };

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

/**
 * Whether names keep an address from joining two records, in a feed, a push or a log-in. A missing name disagrees
 * with none. Two Sams can have sam@, so another surname disagrees, unless more than the address joins the records.
 */
export function namesDisagree(one: Identity, other: Identity, { allowNewSurname = false } = {}): boolean {
  if (one.name === other.name) return false;
  const [a, b] = [inAscii(one), inAscii(other)];
  if (isWithin(a, b) || isWithin(b, a)) return false;
  return !allowNewSurname || givenNameOf(a).length < 2 || givenNameOf(a) !== givenNameOf(b);
}

/** Some providers give the address as the name of an account that has none. */
export function hasName({ name }: Identity): boolean {
  return name !== undefined && !name.includes("@");
}

/** Directories write Müller as Mueller or Muller, and Søren as Soren. */
function inAscii(identity: Identity): Identity {
  const fold = (text: string | undefined): string | undefined =>
    text
      ?.toLowerCase()
      .replace(/[øłđıæß]/g, (letter) => ASCII_LETTERS[letter] as string)
      .replace(/(?<=[aou])e(?=\p{L}{2})/gu, "");
  return hasName(identity) ? { name: fold(identity.name), givenName: fold(identity.givenName) } : {};
}

/** Whether each word of one name is in the other, but for initials and short forms of the given name. */
function isWithin(short: Identity, full: Identity): boolean {
  const [own, given] = [wordsOf(short.name), givenNameOf(short)];
  const others = wordsOf(full.name);
  // Some sources write a name of several words as one: OBrien, or any name in Chinese.
  if (own.join("") === others.join("")) return true;
  const fits = (word: string, other: string): boolean =>
    word === given && other === givenNameOf(full)
      ? areFormsOfOneName(word, other)
      : (isInitial(word) && other.startsWith(word)) || (isInitial(other) && word.startsWith(other));
  const spare = others.filter((word) => !own.includes(word));
  return own.every((word) => {
    if (others.includes(word)) return true;
    const index = spare.findIndex((other) => fits(word, other));
    return index >= 0 && spare.splice(index, 1).length > 0;
  });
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
