import { hasTooManyMarks, MAX_MARKS, toNfc } from "../../src/schema/marks.js";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** SCIM's names are not case-sensitive, and providers make use of that. */
export function memberOf(value: unknown, name: string): unknown {
  if (!isObject(value)) return undefined;
  const key = keyOf(value, name);
  return Object.hasOwn(value, key) ? value[key] : undefined;
}

/** A name as the object spells it, so that another spelling makes no twin. As given if it is not there. */
export function keyOf(holder: JsonObject, name: string): string {
  if (Object.hasOwn(holder, name)) return name;
  const wanted = name.toLowerCase();
  return Object.keys(holder).find((key) => key.toLowerCase() === wanted) ?? name;
}

/** Some providers send one value where a list belongs. */
export function asList(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export const MAX_JSON_DEPTH = 16;

/** Whether lists and objects nest so deep that walking them could exhaust the stack. */
export function isTooDeep(value: unknown, depth = 1): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth > MAX_JSON_DEPTH || Object.values(value).some((inner) => isTooDeep(inner, depth + 1));
}

/** JSON can carry a NUL or half a surrogate pair, but PostgreSQL cannot store either. */
export function isStorable(text: string): boolean {
  return !/[\0\p{Cs}]/u.test(text);
}

/** What a text holds that no request or setting may, if anything. */
export function faultOfText(text: string): string | undefined {
  if (!isStorable(text)) return "a NUL or half a surrogate pair";
  return hasTooManyMarks(text) ? `more than ${MAX_MARKS} accents on one letter` : undefined;
}

/** How text is compared where its case does not count. */
export function fold(text: string): string {
  return toNfc(text).toLowerCase();
}
