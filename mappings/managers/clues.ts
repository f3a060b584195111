// A reference may say several things of one person, as `Ana Ruiz (B-17)` does.

import type { ReferenceField } from "../record.js";
import { bareAddress, EMAIL } from "../values/emails.js";
import { readDistinguishedName } from "./distinguished-names.js";

/** One thing that is said of a manager: the text that a field of theirs should have. */
export interface Clue {
  field: ReferenceField;
  text: string;
}

export interface Parts {
  /** An id of some kind. */
  code?: string;
  email?: string;
  name?: string;
}

const MAY_HAVE_PARTS = /[\s([<=:|]/;
const BRACKETED = /[([<]([^()[\]<>]*)[)\]>]/g;
const SEPARATOR = /\s+[-–—/]\s+|\s*\|\s*|:\s+/;
const CODE_FIRST = /^([^\s,]*[\d@][^\s,]*),? ([^\d@]+ [^\d@]+)$/;
const CODE_LAST = /^([^\d@]+ [^\d@]+?),? ([^\s,]*[\d@][^\s,]*)$/;

export function isAddress(text: string): boolean {
  return text.includes("@") && EMAIL.test(text);
}

/** The texts that a reference is made of. It has none if it is one plain value. */
export function partsOf(reference: string): Parts | undefined {
  if (!MAY_HAVE_PARTS.test(reference)) return undefined;
  const text = readDistinguishedName(reference)?.entry ?? reference;
  const pieces = piecesOf(text);
  if (pieces.length === 1 && pieces[0] === reference) return undefined;

  const email = pieces.find(isAddress);
  const others = pieces.filter((piece) => !isAddress(piece));
  const words = others.filter((piece) => !/[\s,]/.test(piece));
  const code = words.find((word) => /\d/.test(word)) ?? (others.length > 1 ? words.at(-1) : undefined);
  return { code, email, name: others.find((piece) => piece !== code) };
}

/** What is outside brackets comes first. */
function piecesOf(text: string): string[] {
  const inside = [...text.matchAll(BRACKETED)].map(([, piece]) => piece as string);
  const outside = text.replace(BRACKETED, " ").trim();
  const separated = outside.split(SEPARATOR);
  const spaced = separated.length === 1 ? (CODE_FIRST.exec(outside) ?? CODE_LAST.exec(outside)) : null;
  return [...(spaced?.slice(1) ?? separated), ...inside]
    .map((piece) => bareAddress(piece.trim().replace(/^"(.*)"$/, "$1")))
    .filter(Boolean);
}

/**
 * What the parts of a reference say, in a column that names `field`. The first clue finds the manager,
 * and the others are checked against them.
 */
export function cluesIn(reference: string, field: ReferenceField): Clue[] {
  const { code, email, name } = partsOf(reference) ?? {};
  const clue = (of: ReferenceField, text: string | undefined): Clue[] => (text ? [{ field: of, text }] : []);
  // Beside a name that finds the manager, a word such as `(Sales)` is a remark.
  const id = clue("id", code && /\d/.test(code) ? code : undefined);
  if (field === "name") return email || name ? [...clue("email", email), ...clue("name", name), ...id] : [];
  if (field === "email") return email ? [...clue("email", email), ...clue("name", name), ...id] : [];
  // `uid=aruiz,ou=staff` has one part, which may be any kind of id.
  if (!code && !email) return readDistinguishedName(reference) ? clue(field, name) : [];
  return [...clue(field, code), ...clue("email", email), ...clue("name", name)];
}

/** `Ana Ruiz (17) <ana@example.com>`, which `partsOf` reads back. */
export function writeParts({ name, code, email }: Parts): string {
  const written = [name, code && `(${code})`, email && `<${email}>`].filter(Boolean);
  return written.length === 1 ? (name ?? code ?? email ?? "") : written.join(" ");
}
