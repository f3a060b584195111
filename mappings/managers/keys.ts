// A reference can match a value only if the two share a key. The verifier's index and those that find
// whom a change affects are all built from these keys, so no match is made that they would miss.

import type { ManagerReference, ReferenceField } from "../record.js";
import { looseKey } from "../references.js";
import { partsOf } from "./clues.js";
import { readDistinguishedName } from "./distinguished-names.js";
import { keysOfName, keysOfWrittenName, readName } from "./names.js";

/** An id, an address or one word in plain letters has no other spelling than `looseKey` covers. */
const HAS_ONE_SPELLING = /^[\w-]*$|^\S*@\S*$/;

/** What a worker is found by, who has this value in this field. */
export function keysOfValue(field: ReferenceField, value: string): string[] {
  const keys = keysAsWritten(value);
  return field === "name" ? [...new Set([...keys, ...keysOfName(readName(value))])] : keys;
}

/** The same for these fields of a row, or of a patch of one. */
export function keysIn(
  row: Partial<Record<ReferenceField, string | null>>,
  fields: readonly ReferenceField[],
): string[] {
  const keys: string[] = [];
  for (const field of fields) {
    const value = row[field];
    if (value) keys.push(...keysOfValue(field, value));
  }
  return keys;
}

/** What one value, as somebody else wrote it, is looked up by. */
export function keysOfText(text: string): string[] {
  const keys = keysAsWritten(text);
  const mayBeName = keys.length === 1 && !text.includes("=") && !HAS_ONE_SPELLING.test(text);
  return mayBeName ? [...new Set([...keys, ...keysOfWrittenName(readName(text))])] : keys;
}

function keysAsWritten(text: string): string[] {
  const key = looseKey(narrowed(text));
  const distinguished = text.includes("=") ? readDistinguishedName(text) : undefined;
  return distinguished ? [key, distinguished.key] : [key];
}

/** Chinese, Japanese and Korean keyboards type `102` as `１０２`. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
}

/** What a reference and each of its parts are looked up by. */
export function keysOfReference(reference: string): string[] {
  return textsOf(reference).flatMap(keysOfText);
}

/** A reference, and then each of its parts. */
export function textsOf(reference: string): string[] {
  const parts = partsOf(reference);
  return parts ? [reference, ...Object.values(parts).filter((part) => part !== undefined)] : [reference];
}

export interface Referrer {
  manager?: string | null;
  otherManagerReferences?: ManagerReference[] | null;
}

/** Each reference to the manager that a row, or a patch of one, has. */
export function managerReferencesIn({ manager, otherManagerReferences }: Referrer): string[] {
  const others = otherManagerReferences?.map(({ text }) => text) ?? [];
  return manager ? [manager, ...others] : others;
}
